#include <emapr/algebra/star_smoother.h>
#include <emapr/base/mpi.h>

#include <algorithm>
#include <cmath>

namespace emapr {
namespace {

template <typename T>
void fetch_lines(const std::vector<T>& list) {
  for (std::size_t i = 0; i < list.size(); i += cache_line / sizeof(T))
    fetch_line(&list[i]);
}

} // namespace

StarSmoother::StarSmoother(const UnknownLayout& layout, const Constraints& constraints, StarMembers members)
    : layout_(layout), members_(std::move(members)), stars_(find_stars(layout, constraints, members_)),
      visit_of_(layout.n_cells() * members_.size()),
      cell_matrices_(std::vector<int>(layout.n_cells(), layout.unknowns_per_cell())), row_scales_(stars_.size()),
      stride_(RoundedMatrices::padded(layout.unknowns_per_cell())), slots_(layout.numbering().n_local()),
      cell_residuals_(layout.n_cells() * stride_), on_cell_(stride_), shared_values_(stars_.size()) {
  for (int cell = 0; cell < layout.n_cells(); ++cell)
    for (int i = 0; i < layout.unknowns_per_cell(); ++i)
      slots_[layout.unknowns(cell)[i]] = cell * stride_ + i;

  for (int s = 0; s < static_cast<int>(stars_.size()); ++s) {
    const Star& star = stars_[s];
    for (int v = 0; v < static_cast<int>(star.visits.size()); ++v)
      visit_of_[star.visits[v].cell * members_.size() + star.visits[v].corner] = {s, v};
  }
}

void StarSmoother::leave_out(const std::vector<bool>& is_marked) {
  is_left_out_.clear();
  for (const Star& star : stars_)
    is_left_out_.push_back(is_marked[star.centre]);
  relay_ = StarRelay(layout_, stars_, is_left_out_);
  inner_.clear();
  shared_.assign(relay_.n_colours(), {});
  std::vector<int> sizes(stars_.size());
  int largest = 0;
  for (int s = 0; s < static_cast<int>(stars_.size()); ++s) {
    if (is_left_out_[s])
      continue;
    (stars_[s].colour < 0 ? inner_ : shared_[stars_[s].colour]).push_back(s);
    shared_values_[s].resize(stars_[s].colour < 0 ? 0 : relay_.size(s));
    sizes[s] = is_solved_here(s) ? relay_.size(s) : 0;
    largest = std::max(largest, relay_.size(s));
  }
  values_.resize(largest + 1);
  product_.resize(RoundedMatrices::padded(largest));
  // The old ones go first, to spare memory.
  inverses_ = {};
  inverses_ = RoundedMatrices(sizes);
}

void StarSmoother::begin_matrix(const Vector& diagonal) {
  EMAPR_ASSERT(is_left_out_.size() == stars_.size());
  scales_.resize(slots_.size());
  for (std::size_t i = 0; i < scales_.size(); ++i)
    scales_[i] = 1 / std::sqrt(diagonal[i]);
  open_.resize(stars_.size());
  n_missing_.clear();
  for (const Star& star : stars_)
    n_missing_.push_back(static_cast<int>(star.visits.size()));
}

// A star is inverted as soon as it is whole, so only a front of them is held in double precision.
void StarSmoother::add_cell(int cell, const Table& matrix, const Table& penalized) {
  const std::size_t n = layout_.unknowns_per_cell();
  scaled_.resize(n * n + n);
  double* scales = &scaled_[n * n];
  for (std::size_t i = 0; i < n; ++i)
    scales[i] = scales_[layout_.unknowns(cell)[i]];
  const auto scale = [&](const Table& source) {
    for (std::size_t j = 0; j < n; ++j)
      for (std::size_t i = 0; i < n; ++i)
        scaled_[j * n + i] = scales[i] * scales[j] * source.row(0)[i * n + j];
  };
  scale(matrix);
  cell_matrices_.set(cell, scaled_.data(), n);
  scale(penalized);
  for (std::size_t corner = 0; corner < members_.size(); ++corner) {
    const auto [s, visit] = visit_of_[cell * members_.size() + corner];
    if (is_left_out_[s])
      continue;
    const std::vector<int>& members = members_[corner];
    const std::int16_t* places = &stars_[s].places[visit * members.size()];
    if (open_[s].size() == 0)
      open_[s] = DenseSquare(relay_.size(s));
    for (std::size_t j = 0; j < members.size(); ++j) {
      if (places[j] == Star::unused)
        continue;
      double* target = open_[s].column(places[j]);
      const double* source = &scaled_[members[j] * n];
      for (std::size_t i = 0; i < members.size(); ++i)
        if (places[i] != Star::unused)
          target[places[i]] += source[members[i]];
    }
    if (--n_missing_[s] == 0 && stars_[s].colour < 0)
      invert(s);
  }
}

void StarSmoother::finish_matrix() {
  relay_.gather(open_);
  for (const std::vector<int>& of_colour : shared_)
    for (const int star : of_colour)
      if (is_solved_here(star))
        invert(star);
  open_.clear();
}

// In a thin cell, a velocity without divergence is far smaller across than along. So each row gets a scale too. A
// singular star is left out.
void StarSmoother::invert(int star) {
  DenseSquare inverse = std::exchange(open_[star], DenseSquare());
  const int n = inverse.size();
  row_scales_[star].assign(n, 0);
  if (!inverse.invert())
    return;
  Vector largest(n, 1e-25);
  for (int j = 0; j < n; ++j)
    for (int i = 0; i < n; ++i)
      largest[i] = std::max(largest[i], std::abs(inverse.column(j)[i]));
  for (int i = 0; i < n; ++i) {
    row_scales_[star][i] = static_cast<float>(largest[i]);
    largest[i] = 1 / largest[i];
  }
  for (int j = 0; j < n; ++j)
    for (int i = 0; i < n; ++i)
      inverse.column(j)[i] *= largest[i];
  inverses_.set(star, inverse.column(0), inverse.stride());
}

void StarSmoother::start(const Vector& right_side) {
  EMAPR_ASSERT(scales_.size() == slots_.size());
  double square = 0;
#pragma omp simd reduction(+ : square)
  for (std::size_t i = 0; i < scales_.size(); ++i)
    square += std::pow(scales_[i] * right_side[i], 2);
  unit_ = std::sqrt(mpi::sum(square, layout_.comm()));
  unit_ = unit_ > 0 ? unit_ : 1;

  std::fill(cell_residuals_.begin(), cell_residuals_.end(), 0);
  follow_right_side(right_side);
}

void StarSmoother::follow_right_side(const Vector& change) {
  const double factor = 1 / unit_;
  for (std::size_t i = 0; i < scales_.size(); ++i)
    cell_residuals_[slots_[i]] += static_cast<float>(factor * scales_[i] * change[i]);
}

void StarSmoother::follow_solution(const Vector& change) {
  std::vector<float> scaled(scales_.size());
  for (std::size_t i = 0; i < scales_.size(); ++i)
    scaled[i] = static_cast<float>(-change[i] / (unit_ * scales_[i]));
  for (int cell = 0, n = layout_.unknowns_per_cell(); cell < layout_.n_cells(); ++cell) {
    for (int i = 0; i < n; ++i)
      on_cell_[i] = scaled[layout_.unknowns(cell)[i]];
    cell_matrices_.add_product(cell, on_cell_.data(), cell_residual(cell));
  }
}

void StarSmoother::find_residual(Vector& residual) const {
  std::fill_n(residual.begin(), slots_.size(), 0);
  for (int cell = 0, n = layout_.unknowns_per_cell(); cell < layout_.n_cells(); ++cell)
    for (int i = 0; i < n; ++i)
      residual[layout_.unknowns(cell)[i]] += cell_residuals_[cell * stride_ + i];
  for (std::size_t i = 0; i < scales_.size(); ++i)
    residual[i] *= unit_ / scales_[i];
}

void StarSmoother::gather_residual(int star, float* values) const {
  const Star& own = stars_[star];
  std::fill_n(values, relay_.size(star), 0);
  const std::int16_t* place = own.places.data();
  for (const auto [cell, corner] : own.visits) {
    const float* residual = &cell_residuals_[cell * stride_];
    for (const int member : members_[corner])
      values[*place++] += residual[member];
  }
  values[Star::unused] = 0;
}

void StarSmoother::solve(int star, float* values) {
  const std::vector<float>& scales = row_scales_[star];
  std::fill_n(product_.begin(), RoundedMatrices::padded(scales.size()), 0);
  inverses_.add_product(star, values, product_.data());
  for (std::size_t i = 0; i < scales.size(); ++i)
    values[i] = scales[i] * product_[i];
}

void StarSmoother::prefetch(const Star::Visit& visit) const {
  cell_matrices_.prefetch(visit.cell, members_[visit.corner]);
  for (std::size_t i = 0; i < stride_; i += cache_line / sizeof(float))
    fetch_line(&cell_residuals_[visit.cell * stride_ + i]);
}

// A star's cells lie all over the memory, so those of the next one are fetched meanwhile.
void StarSmoother::apply_correction(int star, const float* values, int next_star, Vector& x) {
  const std::vector<Star::Visit>& coming = stars_[next_star].visits;
  auto ahead = coming.begin();
  fetch_lines(stars_[next_star].places);
  fetch_lines(stars_[next_star].unknowns);
  fetch_lines(row_scales_[next_star]);
  const Star& own = stars_[star];
  for (std::size_t i = 0; i < own.unknowns.size(); ++i)
    x[own.unknowns[i]] += unit_ * scales_[own.unknowns[i]] * values[i];
  const std::int16_t* place = own.places.data();
  for (const auto [cell, corner] : own.visits) {
    if (ahead != coming.end())
      prefetch(*ahead++);
    for (std::size_t i = 0; i < members_[corner].size(); ++i)
      on_cell_[i] = -values[*place++];
    cell_matrices_.add_product(cell, members_[corner], on_cell_.data(), cell_residual(cell));
  }
  while (ahead != coming.end())
    prefetch(*ahead++);
}

void StarSmoother::sweep_colour(int colour, Vector& x) {
  float* values = values_.data() + 1;
  for (const int star : shared_[colour]) {
    gather_residual(star, values);
    std::copy_n(values, relay_.size(star), shared_values_[star].begin());
  }
  relay_.gather(colour, shared_values_);
  for (const int star : shared_[colour])
    if (is_solved_here(star))
      solve(star, shared_values_[star].data());
  relay_.spread(colour, shared_values_);
  for (const int star : shared_[colour]) {
    std::copy_n(shared_values_[star].begin(), relay_.size(star), values);
    apply_correction(star, values, star, x);
  }
}

void StarSmoother::sweep(Direction direction, Vector& x) {
  const bool is_forward = direction == Direction::forward;
  for (int colour = relay_.n_colours() - 1; !is_forward && colour >= 0; --colour)
    sweep_colour(colour, x);
  float* values = values_.data() + 1;
  const auto star_at = [&](std::size_t k) { return inner_[is_forward ? k : inner_.size() - 1 - k]; };
  for (std::size_t k = 0; k < inner_.size(); ++k) {
    gather_residual(star_at(k), values);
    solve(star_at(k), values);
    apply_correction(star_at(k), values, star_at(std::min(k + 1, inner_.size() - 1)), x);
  }
  for (int colour = 0; is_forward && colour < relay_.n_colours(); ++colour)
    sweep_colour(colour, x);
}

} // namespace emapr
