#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/errors.h>
#include <emapr/time/scalar_range.h>

#include <boost/math/tools/toms748_solve.hpp>

namespace emapr {

namespace {

double largest_size(const Interval& range) {
  return std::max({0.0, -range.lower, range.upper});
}

/// The two ends of a range obey the same rules, once the lower one is mirrored.
struct End {
  double sign;

  double of(const Interval& range) const { return sign > 0 ? range.upper : -range.lower; }
  void set(Interval& range, double value) const {
    (sign > 0 ? range.upper : range.lower) = value == 0 ? 0 : sign * value;
  }
};

constexpr std::array<End, 2> both_ends{{{1}, {-1}}};

/// The highest level between two at which `push` is positive, or else the lower one. An extremum cannot rise past a
/// level where nothing pushes.
double highest_pushed(double from, double to, const std::function<double(double)>& push) {
  constexpr int n_levels = 4;
  double above = to;
  double push_above = from < to ? push(to) : 0;
  if (!(from < to) || push_above > 0)
    return std::max(from, to);
  for (int i = n_levels - 1; i >= 0; --i) {
    const double level = from + (to - from) * i / n_levels;
    const double own = push(level);
    if (own > 0 && std::isfinite(own + push_above)) {
      std::uintmax_t most_iterations = 30;
      const auto is_close = [&](double a, double b) { return b - a <= 1e-9 * (to - from); };
      return boost::math::tools::toms748_solve([&](double value) { return std::max(push(value), -1e300); }, level,
                                               above, own, push_above, is_close, most_iterations)
          .second;
    }
    if (own > 0)
      return above;
    above = level;
    push_above = own;
  }
  return from;
}

/// How far one end of a scalar's range can move, with the solution's other scalars.
class Reach {
public:
  Reach(Problem::ScalarParts& scalar, const ScalarDrive::Solution& solution, End end)
      : scalar_(scalar), solution_(solution), end_(end) {}

  double source(double level) const { return end_.of(scalar_.drive.sources(end_.sign * level, solution_)); }

  /// In a step, over which the source lies between its values at the two ends. Sets `rate` to the newer.
  double by_sources(double from, double step, double& rate) const {
    const double before = std::exchange(rate, std::isfinite(from) ? std::max(source(from), 0.0) : 0);
    const double first = from + step * std::max(before, rate);
    if (first == from || !scalar_.drive.sources_follow_level() || !std::isfinite(first))
      return first;
    if (const double ahead = source(first); ahead > 0)
      return std::max(first, from + step * ahead);
    // The level comes to rest where the source stops.
    return std::exchange(rate, 0.0) > 0 ? highest_pushed(from, first, [&](double level) { return source(level); })
                                        : first;
  }

  /// No rate follows from a wall's flux, so the field's own extremum counts, as far as a flux explains it.
  double by_fluxes(double from, double extremum) const {
    const Interval outward = scalar_.load->flux_range().on_all_ranks(scalar_.space.comm());
    if (End{-end_.sign}.of(outward) > 0)
      return std::max(from, extremum);
    if (!scalar_.drive.has_flux_laws())
      return from;
    return highest_pushed(from, extremum,
                          [&](double level) { return end_.of(scalar_.drive.inflows(end_.sign * level, solution_)); });
  }

private:
  Problem::ScalarParts& scalar_;
  const ScalarDrive::Solution& solution_;
  End end_;
};

/// Each after those that it depends on. Those that depend on each other come twice.
std::vector<FieldId> in_order(const Equations& equations) {
  std::vector<FieldId> order;
  for (const FieldSet group :
       equations.coupled_groups(FieldSet::first(equations.n_fields()) - FieldSet{velocity_field}))
    for (int pass = 0; pass < std::min(group.size(), 2); ++pass)
      for (const FieldId field : group)
        order.push_back(field);
  return order;
}

} // namespace

void ScalarRanges::take_ranges(const Problem& problem, const FieldVectors& x) {
  allowed_.clear();
  watches_.clear();
  for (const Scalar& scalar : problem.scalars) {
    allowed_.push_back(scalar.boundary.range(x[scalar.field]));
    watches_.emplace_back().explained = largest_size(allowed_.back());
  }
}

// A source that is not finite at time 0 may well be so later.
void ScalarRanges::start(Problem& problem, const FieldVectors& x) {
  take_ranges(problem, x);
  for (Problem::ScalarParts& scalar : problem.scalars)
    for (const End& end : both_ends) {
      const double rate = Reach(scalar, {x, allowed_, 0}, end).source(end.of(allowed_[scalar.field - 1]));
      if (std::isfinite(rate) && (scalar.driving_variables() & scalar_variables) != 0)
        end.set(watches_[scalar.field - 1].rates, std::max(rate, 0.0));
    }
}

void ScalarRanges::widen(Problem& problem, const FieldVectors& x, double time, double step) {
  const ScalarDrive::Solution solution{x, allowed_, time};
  for (const Scalar& scalar : problem.scalars) {
    const Interval given = scalar.boundary.given_range(x[scalar.field]);
    allowed_[scalar.field - 1].include(given);
    watches_[scalar.field - 1].explained = std::max(watches_[scalar.field - 1].explained, largest_size(given));
  }
  const std::vector<Interval> before = allowed_;
  const std::vector<Watch> watched = watches_;
  for (const FieldId field : in_order(problem.equations)) {
    Problem::ScalarParts& scalar = problem.scalars[field - 1];
    Watch& watch = watches_[field - 1] = watched[field - 1];
    const Interval range = scalar.boundary.range(x[field]);
    for (const End& end : both_ends) {
      const Reach reach(scalar, solution, end);
      double rate = end.of(watch.rates);
      const double level = reach.by_fluxes(reach.by_sources(end.of(before[field - 1]), step, rate), end.of(range));
      end.set(watch.rates, rate);
      end.set(allowed_[field - 1], level);
      // Only laws have no rate in the load.
      if ((scalar.driving_variables() & scalar_variables) != 0)
        watch.explained = std::max(watch.explained, level);
    }
    watch.explained += step * mpi::max(scalar.load->largest_rate(), scalar.space.comm());
  }
}

// Without a given value, the search for each end begins at the field's other one.
void ScalarRanges::settle(Problem& problem, const FieldVectors& x, Log& log) {
  take_ranges(problem, x);
  const ScalarDrive::Solution solution{x, allowed_, 0};
  for (const FieldId field : in_order(problem.equations)) {
    Problem::ScalarParts& scalar = problem.scalars[field - 1];
    if (!scalar.boundary.fixes_level() && (!scalar.regulates_itself() || problem.mesh.n_pieces > 1))
      continue;
    const Interval range = scalar.boundary.range(x[field]);
    const Interval given = scalar.boundary.given_range(x[field]);
    for (const End& end : both_ends) {
      const Reach reach(scalar, solution, end);
      const double from = given.is_empty() ? -End{-end.sign}.of(range) : end.of(given);
      const double level = highest_pushed(from, end.of(range), [&](double value) { return reach.source(value); });
      end.set(allowed_[field - 1], reach.by_fluxes(level, end.of(range)));
    }
    // A reaction's law may have a second, meaningless branch at negative concentrations.
    if (Interval& allowed = allowed_[field - 1]; !scalar.properties.is_temperature() && !given.is_empty() &&
                                                 given.lower >= 0 && allowed.lower < 0 &&
                                                 Reach(scalar, solution, {-1}).source(0) <= 0 &&
                                                 Reach(scalar, solution, {-1}).by_fluxes(0, 1e-9 * given.upper) == 0) {
      if (range.lower < -1e-2 * given.upper && scalar.drive.sources_follow_level())
        log.warning(
            format("the scalar '%s' has fallen to %.3g, though its source stops at 0. That is no solution of the "
                   "reaction: write max(%s, 0) in the source, and refine the mesh where it runs out.",
                   scalar.properties.name.c_str(), range.lower, scalar.properties.name.c_str()));
      allowed.lower = 0;
    }
    if (allowed_[field - 1].is_empty())
      allowed_[field - 1] = range;
  }
}

std::optional<Interval> ScalarRanges::bounds_for(const Scalar& scalar, const Vector& values) const {
  if (scalar.properties.transport != Transport::bounded)
    return std::nullopt;
  const Interval& allowed = allowed_[scalar.field - 1];
  const Interval range = scalar.boundary.range(values);
  if (allowed.lower <= range.lower && range.upper <= allowed.upper)
    return std::nullopt;
  return Interval{allowed.nearest(range.lower), allowed.nearest(range.upper)};
}

Vector ScalarRanges::limit(const Problem::ScalarParts& scalar, Vector& values) {
  const std::optional<Interval> bounds = bounds_for(scalar, values);
  if (!bounds)
    return {};
  Redistribution::Rest rest = scalar.limiter->apply(*bounds, values);
  watches_[scalar.field - 1].lost += rest.lost;
  return std::move(rest.at_fixed_nodes);
}

const Scalar* ScalarRanges::overdrawn(const Problem& problem, const ScalarRanges& before, const FieldVectors& x_old,
                                      const FieldVectors& x_new) const {
  for (const Scalar& scalar : problem.scalars) {
    const Watch& watch = watches_[scalar.field - 1];
    const double lost = watch.lost - before.watches_[scalar.field - 1].lost;
    if (lost > 1e-12 * watch.explained &&
        lost > 1e-3 * std::max(largest_size(scalar.boundary.range(x_old[scalar.field])),
                               largest_size(scalar.boundary.range(x_new[scalar.field]))))
      return &scalar;
  }
  return nullptr;
}

void ScalarRanges::check_total(const Scalar& scalar, Log& log) {
  Watch& watch = watches_[scalar.field - 1];
  const Interval& allowed = allowed_[scalar.field - 1];
  if (watch.lost > 1e-3 * (allowed.upper - allowed.lower) + 1e-6 * largest_size(allowed) &&
      !std::exchange(watch.has_told_loss, true))
    log.warning(format("the total of '%s' cannot be kept between its bounds, and its mean has been moved by %.3g. The "
                       "step is too long for its source: shorten 'time/step', or take the scheme bdf1.",
                       scalar.properties.name.c_str(), watch.lost));
}

void ScalarRanges::limit_steady(const Problem& problem, const Problem::ScalarParts& scalar, FieldVectors& x,
                                Log& log) const {
  Vector& values = x[scalar.field];
  const std::optional<Interval> bounds = bounds_for(scalar, values);
  if (!bounds)
    return;
  const Vector before = values;
  scalar.limiter->apply(*bounds, values);
  scalar.limiter->restore_outflows(problem.boundary, x[velocity_field], before, *bounds, values);
  double square = 0;
  for (int node = 0; node < scalar.space.numbering().n_owned; ++node)
    square += std::pow(values[node] - before[node], 2);
  const double change = std::sqrt(mpi::sum(square, scalar.space.comm()) / scalar.space.numbering().n_global);
  if (const double width = bounds->upper - bounds->lower; change > 0.05 * width + 1e-6 * largest_size(*bounds))
    log.warning(
        format("holding the %s between %.6g and %.6g has changed it by %.2g in the root mean square. The mesh is "
               "far from resolving its layers, so check the results on a finer one.",
               scalar.properties.name.c_str(), bounds->lower, bounds->upper, change));
}

// The exact solution has a maximum principle, except where fluid enters without a given value.
void ScalarRanges::check_growth(const Scalar& scalar, const Vector& values) const {
  const char* name = scalar.properties.name.c_str();
  const double explained = watches_[scalar.field - 1].explained;
  if (const double largest = largest_size(scalar.boundary.range(values)); largest > 100 * explained)
    throw RunError(format("the %s has blown up: it reaches %.3g, where the data explain %.3g. Give a '%s' to each "
                          "boundary where fluid enters, also to an outlet with backflow.",
                          name, largest, explained, name));
}

void ScalarRanges::check_overshoot(const Scalar& scalar, const Vector& values, bool is_last, Log& log) {
  const Interval& allowed = allowed_[scalar.field - 1];
  Watch& watch = watches_[scalar.field - 1];
  const Interval range = scalar.boundary.range(values);
  const double width =
      std::isfinite(allowed.upper - allowed.lower) ? allowed.upper - allowed.lower : range.upper - range.lower;
  const double round_off = 1e-9 * largest_size(range);
  const double beyond = std::max(allowed.lower - range.lower, range.upper - allowed.upper);
  if (beyond > round_off && beyond > watch.overshoot * (width + round_off)) {
    watch.overshoot = beyond / (width + round_off);
    watch.worst = range;
  }
  if (watch.overshoot < 0.01 || (watch.told_overshoot > 0 && !(is_last && watch.overshoot > 2 * watch.told_overshoot)))
    return;
  watch.told_overshoot = watch.overshoot;
  const int digits = width < 1e-3 * largest_size(range) ? 12 : 6;
  const char* name = scalar.properties.name.c_str();
  log.warning(format("the %s has reached from %.*g to %.*g, but its data allow only %.*g to %.*g. The mesh or the step "
                     "does not resolve its fronts, or fluid enters without a '%s'. The columns %s_min and %s_max show "
                     "when, and '%stransport = bounded' prevents it at the nodes.",
                     name, digits, watch.worst.lower, digits, watch.worst.upper, digits, allowed.lower, digits,
                     allowed.upper, name, name, name,
                     scalar.properties.is_temperature() ? "discretization/heat " : ""));
}

void ScalarRanges::persist(Archive& archive, const Problem& problem, const FieldVectors& x) {
  if (archive.restores())
    take_ranges(problem, x);
  for (const Scalar& scalar : problem.scalars) {
    const std::string name = scalar.properties.stored_name();
    Watch& watch = watches_[scalar.field - 1];
    archive.optional_number(name + " range/lower", allowed_[scalar.field - 1].lower);
    archive.optional_number(name + " range/upper", allowed_[scalar.field - 1].upper);
    archive.optional_number(name + " range/least source", watch.rates.lower);
    archive.optional_number(name + " range/largest source", watch.rates.upper);
    archive.optional_number("time/explained " + name, watch.explained);
  }
}

} // namespace emapr
