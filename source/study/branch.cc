#include <emapr/base/error.h>
#include <emapr/base/interrupt.h>
#include <emapr/base/mpi.h>
#include <emapr/study/branch.h>

namespace emapr {
namespace {

constexpr double step_tolerance = 1e-3;
constexpr double solve_tolerance = 1e-4;

SystemLayout layout_of(const Station& station) {
  const Equations& equations = station.instance->problem->equations;
  return {equations, FieldSet::first(equations.n_fields())};
}

} // namespace

std::shared_ptr<Instance> Branch::instance_at(double value) const {
  return std::make_shared<Instance>((*cases_)(value), *here_.instance, constant_);
}

// The boundary values move with the constant, and the free unknowns follow.
Vector Branch::slope_at(double value, SteadyEquations& equations) const {
  // Upwards from 0, which is the end of many a key's range.
  const double change = 1e-6 * (value != 0 ? std::min(std::abs(value), 100 * span_) : span_);
  const std::shared_ptr<Instance> neighbour = instance_at(value + change);
  const SteadyEquations moved(*neighbour->problem, equations.point());
  Vector forcing;
  combine(forcing, 1 / change, moved.residual(), -1 / change, equations.residual());
  Vector slope = equations.solve(std::move(forcing), solve_tolerance);
  add_scaled(slope, 1 / change, moved.unknowns());
  add_scaled(slope, -1 / change, equations.unknowns());
  return slope;
}

// A field that is still zero has the size that it is about to reach.
bool Branch::begin_leg(double value) {
  Problem& problem = *here_.instance->problem;
  const bool is_new = sizes_.empty();
  if (is_new)
    span_ = std::abs(value - here_.value);
  SteadyEquations equations(problem, here_.point);
  try {
    if (here_.slope.empty())
      here_.slope = slope_at(here_.value, equations);
  } catch (const SharedError&) {
    return false;
  }
  problem.solver.release();
  sizes_.resize(problem.equations.n_fields());
  weights_.assign(here_.slope.size(), 0);
  for (const FieldId field : equations.layout().fields()) {
    const Numbering& numbering = problem.equations.field(field).layout.numbering();
    const int first = equations.layout().offset(field);
    const double square = local_dot(&here_.slope[first], &here_.slope[first], numbering.n_owned);
    const double to_come = span_ * std::sqrt(mpi::sum(square, problem.mesh.comm) / numbering.n_global);
    const double scale = equations.scales()[field];
    double& size = sizes_[field] = std::max(
        {sizes_[field], scale > 0 ? scale : std::abs(problem.scalars[field - 1].typical), is_new ? to_come / 2 : 0});
    std::fill_n(&weights_[first], numbering.n_owned,
                1 / (std::pow(size > 0 ? size : equations.sizes()[field], 2) * numbering.n_global));
  }
  return true;
}

double Branch::product(const Direction& a, const Direction& b) const {
  double sum = 0;
  for (std::size_t i = 0; i < weights_.size(); ++i)
    sum += weights_[i] * a.unknowns[i] * b.unknowns[i];
  return mpi::sum(sum, here_.instance->problem->mesh.comm) + a.value * b.value / (span_ * span_);
}

Branch::Direction Branch::difference(const Station& to, const Station& from) const {
  const SystemLayout layout = layout_of(here_);
  Direction result{layout.join(to.point.fields), to.value - from.value};
  add_scaled(result.unknowns, -1, layout.join(from.point.fields));
  return result;
}

Branch::Direction Branch::tangent(const Station& station, const Direction& side) const {
  Direction result{station.slope, 1};
  result.value = std::copysign(1 / length(result), product(result, side));
  scale(result.unknowns, result.value);
  return result;
}

// Newton's method. In the plane across the tangent, the constant is one more unknown, which is eliminated.
std::optional<Station> Branch::correct(const Direction& along, double distance, std::optional<double> value,
                                       double tolerance) {
  const SystemLayout layout = layout_of(here_);
  Vector unknowns = layout.join(here_.point.fields);
  add_scaled(unknowns, distance, along.unknowns);
  Station next{nullptr, value.value_or(here_.value + distance * along.value), {{}, here_.point.driving_force}};
  double limit = distance / 2 + 10 * tolerance;
  for (int count = 0; count < 10; ++count) {
    if (!next.instance || !value)
      next.instance = instance_at(next.value);
    next.point.fields = layout.split(unknowns);
    SteadyEquations equations(*next.instance->problem, next.point);
    next.point = equations.point();
    Direction change{equations.solve(equations.residual(), solve_tolerance), 0};
    if (!value) {
      next.slope = slope_at(next.value, equations);
      change.value = (distance - product(along, difference(next, here_)) - product(along, change)) /
                     product(along, {next.slope, 1});
      add_scaled(change.unknowns, change.value, next.slope);
    }
    const double size = length(change);
    if (!(size < limit))
      return std::nullopt;
    combine(unknowns, 1, equations.unknowns(), 1, change.unknowns);
    if (size < tolerance && value) {
      next.slope = slope_at(next.value, equations);
      next.point.fields = layout.split(unknowns);
    }
    if (size < tolerance)
      return next;
    next.value += change.value;
    limit = 0.7 * size;
  }
  return std::nullopt;
}

std::optional<Station> Branch::try_to_correct(const Direction& along, double distance, std::optional<double> value,
                                              double tolerance) {
  if (is_interrupted(here_.instance->problem->mesh.comm))
    throw RunError("it was interrupted.");
  try {
    return correct(along, distance, value, tolerance);
  } catch (const SharedError&) {
    // A solve has failed, or the constant has left the range of a key.
    return std::nullopt;
  }
}

// On one branch the chord is about the mean of the two tangents. After a jump to another it is not.
std::optional<Station> Branch::step(const Direction& along, double distance, std::optional<double> value,
                                    double tolerance) {
  std::optional<Station> next = try_to_correct(along, distance, value, tolerance);
  if (!next)
    return next;
  const Direction chord = difference(*next, here_);
  const Direction last = tangent(*next, value ? Direction{Vector(weights_.size()), along.value} : chord);
  const double half = length(chord) / 2;
  Direction gap{chord.unknowns, chord.value - half * (along.value + last.value)};
  add_scaled(gap.unknowns, -half, along.unknowns);
  add_scaled(gap.unknowns, -half, last.unknowns);
  return length(gap) < 0.2 * length({chord.unknowns, 0}) + 3e-3 ? next : std::nullopt;
}

// False position. The constant is stationary there, so its error is the square of the tangent's part.
std::optional<Station> Branch::find_fold(const Direction& along, double distance, double beyond) {
  std::array<std::pair<double, double>, 2> ends{{{0, along.value}, {distance, beyond}}};
  std::optional<Station> fold;
  for (int count = 0; count < 12; ++count) {
    const auto& [near, far] = ends;
    const double middle = near.first + (far.first - near.first) * near.second / (near.second - far.second);
    fold.reset();
    if (!(fold = step(along, middle, {}, 1e-7)))
      break;
    const double part = tangent(*fold, along).value;
    if (std::abs(part) < 1e-4 * span_)
      break;
    ends[part * along.value > 0 ? 0 : 1] = {middle, part};
  }
  return fold;
}

// Near a bifurcation the slope says little of the flow beyond it, so the guess is the present flow.
std::optional<Station> Branch::leap_to(double value, const Cases& cases) {
  cases_ = &cases;
  std::optional<Station> next;
  if (begin_leg(value))
    next = try_to_correct({Vector(weights_.size()), value - here_.value}, 1, value, step_tolerance);
  sizes_.clear();
  if (next)
    here_ = *next;
  return next;
}

std::optional<Branch::Arrival> Branch::go_to(double value, const Cases& cases) {
  constexpr int most_steps = 300;
  EMAPR_ASSERT(value != here_.value);
  cases_ = &cases;
  if (!begin_leg(value))
    return std::nullopt;
  int n_failures = 0;
  double stride = std::numeric_limits<double>::infinity();
  for (int count = 0; count < most_steps && stride > 1e-7; ++count) {
    const Direction along = tangent(here_, {Vector(weights_.size()), value - here_.value});
    const double remaining = (value - here_.value) / along.value;
    const bool arrives = 1.2 * stride >= remaining;
    const double distance = arrives ? remaining : stride;
    const bool holds_value = arrives || (std::abs(along.value) > span_ / 2 && n_failures < 3);
    const double target = arrives ? value : here_.value + distance * along.value;
    std::optional<Station> next = step(along, distance, holds_value ? std::optional(target) : std::nullopt,
                                       std::min(holds_value ? step_tolerance : 1e-5, distance / 100));
    if (next && arrives) {
      here_ = *next;
      sizes_.clear();
      return Arrival{std::move(*next), false};
    }
    const double onward = next && !holds_value ? tangent(*next, difference(*next, here_)).value : along.value;
    if (next && onward * along.value < 0) {
      next->instance->problem->solver.release();
      // The value may still lie before the fold.
      if (auto fold = find_fold(along, distance, onward); fold && (value - fold->value) * along.value > 0) {
        here_ = std::move(*next);
        return Arrival{std::move(*fold), true};
      }
      next.reset();
    }
    if (!next) {
      stride = std::min(distance, 2.0) / 2;
      ++n_failures;
      continue;
    }
    stride = 1.5 * distance;
    n_failures = 0;
    here_ = std::move(*next);
    begin_leg(value);
  }
  return std::nullopt;
}

} // namespace emapr
