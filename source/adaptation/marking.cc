#include <emapr/adaptation/marking.h>

#include <emapr/base/mpi.h>

#include <cmath>

namespace emapr {
namespace {

constexpr double level_step = 0.125;

} // namespace

Marking::Marking(std::vector<ErrorPart> parts, const Interval& bisections, MPI_Comm comm)
    : parts_(std::move(parts)), bisections_(bisections), comm_(comm) {
  constexpr double tiny = 1e-300;
  EMAPR_ASSERT(!parts_.empty());
  double highest_rate = 0;
  levels_.include(std::log2(tiny));
  for (ErrorPart& part : parts_) {
    EMAPR_ASSERT(part.of_cells.size() == parts_.front().of_cells.size());
    highest_rate = std::max(highest_rate, part.rate);
    for (double& error : part.of_cells) {
      present_error_ += error;
      levels_.include(error = std::log2(std::max(error, tiny)));
    }
  }
  present_error_ = mpi::sum(present_error_, comm);
  // Cells far below the largest error hold nothing but noise.
  constexpr double depth_of_noise = 60;
  const double top = std::ceil(levels_.on_all_ranks(comm).upper);
  levels_ = {top - depth_of_noise, top + std::ceil(-bisections.lower * (highest_rate + 1))};
}

Vector Marking::bisections(double level) const {
  Vector result(parts_.front().of_cells.size(), bisections_.lower);
  for (const ErrorPart& part : parts_)
    for (std::size_t cell = 0; cell < result.size(); ++cell)
      result[cell] = std::max(result[cell], bisections_.nearest((part.of_cells[cell] - level) / (part.rate + 1)));
  return result;
}

std::vector<int> whole_bisections(const Vector& bisections) {
  std::vector<int> result(bisections.size());
  std::transform(bisections.begin(), bisections.end(), result.begin(),
                 [](double n) { return static_cast<int>(std::ceil(n)); });
  return result;
}

double Marking::expected_error(double level) const {
  const std::vector<int> counts = whole_bisections(bisections(level));
  double sum = 0;
  for (const ErrorPart& part : parts_)
    for (std::size_t cell = 0; cell < counts.size(); ++cell)
      sum += std::exp2(part.of_cells[cell] - part.rate * counts[cell]);
  return mpi::sum(sum, comm_);
}

double Marking::expected_cells(double level) const {
  double sum = 0;
  for (const int count : whole_bisections(bisections(level)))
    sum += std::ldexp(1, count);
  return mpi::sum(sum, comm_);
}

template <typename Holds>
double Marking::first_level(double lowest, const Holds& holds) const {
  if (holds(lowest))
    return lowest;
  Interval levels{lowest, std::max(lowest, levels_.upper)};
  while (levels.upper - levels.lower > level_step) {
    const double middle = level_step * std::floor((levels.lower + levels.upper) / 2 / level_step);
    (holds(middle) ? levels.upper : levels.lower) = middle;
  }
  return levels.upper;
}

// Where the limit on the bisections leaves more than is wanted, going far below that would only waste cells.
double Marking::level_for_error(double error) const {
  const double within_reach = std::max(error, 2 * expected_error(levels_.lower));
  return first_level(levels_.lower, [&](double level) { return expected_error(level) > within_reach; }) - level_step;
}

double Marking::level_for_cells(double n_cells, double level) const {
  return first_level(level, [&](double other) { return expected_cells(other) <= n_cells; });
}

} // namespace emapr
