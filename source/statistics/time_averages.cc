#include <emapr/statistics/time_averages.h>

#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/space/transfer.h>

#include <algorithm>

namespace emapr {

std::vector<std::string> reynolds_names(int dim) {
  std::vector<std::string> names;
  for (int i = 0; i < dim; ++i)
    for (int j = i; j < dim; ++j)
      names.push_back(std::string("reynolds_") + "uvw"[i] + "uvw"[j]);
  return names;
}

// The products go without the mean's own, which interpolation would not keep in step with the mean.
TimeAverages::TimeAverages(const StatisticSetup& setup, const TimeAverages& earlier, const Transfer& transfer,
                           const State& state)
    : TimeAverages(setup, earlier.from_) {
  keep_latest(state);
  weight_ = earlier.weight_;
  if (weight_ == 0)
    return;
  const MeanFlow& sums = earlier.sums_;
  sums_ = {sums.duration,
           transfer.velocity(sums.velocity),
           transfer.pressure(sums.pressure),
           sums.stresses,
           {},
           walls_.carry(earlier.walls_, transfer, 3, sums.wall_stresses),
           walls_.carry(earlier.walls_, transfer, 1, sums.wall_magnitudes),
           sums.has_wall_magnitudes};
  for (const Vector& scalar : sums.scalars)
    sums_.scalars.push_back(transfer.nodal(scalar, 1));
  earlier.add_products(sums.velocity, -1 / sums.duration, sums_.stresses);
  sums_.stresses = transfer.nodal(sums_.stresses, space_.dim() * (space_.dim() + 1) / 2);
  add_products(sums_.velocity, 1 / sums.duration, sums_.stresses);
}

void TimeAverages::add_products(const Vector& velocity, double weight, Vector& stresses) const {
  const int dim = space_.dim();
  const int n_nodes = space_.sizes().n_nodes;
  stresses.resize(std::size_t{1} * space_.n_cells() * n_nodes * dim * (dim + 1) / 2);
  auto next = stresses.begin();
  CellField u;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    space_.read(batch, velocity, u);
    for (int lane = 0; lane < space_.n_lanes(batch); ++lane)
      for (int node = 0; node < n_nodes; ++node)
        for (int i = node * dim; i < (node + 1) * dim; ++i)
          for (int j = i; j < (node + 1) * dim; ++j)
            *next++ += weight * u.coefficients[i][lane] * u.coefficients[j][lane];
  }
}

void TimeAverages::add_latest(double weight, MeanFlow& sums) const {
  sums.duration += weight;
  sums.velocity.resize(velocity_.size());
  sums.pressure.resize(pressure_.size());
  add_scaled(sums.velocity, weight, velocity_);
  add_scaled(sums.pressure, weight, pressure_);
  sums.scalars.resize(scalars_.size());
  for (std::size_t s = 0; s < scalars_.size(); ++s) {
    sums.scalars[s].resize(scalars_[s].size());
    add_scaled(sums.scalars[s], weight, scalars_[s]);
  }
  add_products(velocity_, weight, sums.stresses);
  sums.wall_stresses.resize(wall_stresses_.size());
  sums.wall_magnitudes.resize(wall_stresses_.size() / 3);
  add_scaled(sums.wall_stresses, weight, wall_stresses_);
  for (std::size_t i = 0; i < sums.wall_magnitudes.size(); ++i)
    sums.wall_magnitudes[i] +=
        weight * norm({wall_stresses_[3 * i], wall_stresses_[3 * i + 1], wall_stresses_[3 * i + 2]});
}

void TimeAverages::record(const State& state) {
  if (state.step > 0 && state.time > from_) {
    // Step 0 has no pressure, and takes that of step 1.
    if (pressure_.empty())
      pressure_ = state.reaction.pressure;
    const double share = std::min(1.0, (state.time - from_) / state.step_length);
    const double for_latest = state.step_length * share * share / 2;
    add_latest(weight_ + for_latest, sums_);
    weight_ = state.step_length * share - for_latest;
  }
  if (state.step == 0 || state.reaction.extent == PressureNeed::everywhere)
    keep_latest(state);
}

void TimeAverages::keep_latest(const State& state) {
  velocity_ = state.velocity();
  wall_stresses_ = walls_.shear_stresses(velocity_, state);
  scalars_.clear();
  for (const ScalarState& scalar : state.scalars)
    scalars_.push_back(scalar.at_nodes);
  pressure_ = state.reaction.extent == PressureNeed::everywhere ? state.reaction.pressure : Vector();
}

// Averages that have not begun need nothing, so a resumed run may move their start.
void TimeAverages::persist(Archive& archive, const State& state) {
  if (archive.restores()) {
    keep_latest(state);
    if (!has_stored_sums(archive)) {
      if (has_passed(state, from_))
        throw InputError(format("it has no averages from t = %g, and 'output/average from' cannot begin new ones "
                                "before t = %.12g",
                                from_, state.time));
      return;
    }
  } else if (weight_ == 0) {
    return;
  }
  const ElementSizes& sizes = space_.sizes();
  archive.number("averages/from", from_);
  archive.number("averages/duration", sums_.duration);
  archive.number("averages/latest weight", weight_);
  archive.unknowns("averages/velocity", sums_.velocity);
  archive.cells("averages/pressure", sums_.pressure, sizes.n_pressures);
  sums_.scalars.resize(state.scalars.size());
  for (std::size_t s = 0; s < state.scalars.size(); ++s)
    archive.cells("averages/" + state.scalars[s].stored_name, sums_.scalars[s], sizes.n_nodes);
  archive.cells("averages/products", sums_.stresses, sizes.n_nodes * sizes.dim * (sizes.dim + 1) / 2);
  // A checkpoint without the walls' sums has a constant viscosity, so its stress is linear in the velocity.
  if (!archive.restores() || archive.holds("averages/wall stresses"))
    walls_.persist(archive, "averages/wall stresses", 3, sums_.wall_stresses);
  else
    sums_.wall_stresses = walls_.shear_stresses(sums_.velocity, state);
  if (archive.restores())
    sums_.has_wall_magnitudes = archive.holds("averages/wall magnitudes");
  if (sums_.has_wall_magnitudes)
    walls_.persist(archive, "averages/wall magnitudes", 1, sums_.wall_magnitudes);
}

bool TimeAverages::has_stored_sums(Archive& archive) const {
  if (!archive.holds("averages/from"))
    return false;
  double from = 0;
  archive.number("averages/from", from);
  return from == from_;
}

std::optional<MeanFlow> TimeAverages::means() const {
  if (weight_ == 0)
    return std::nullopt;
  MeanFlow mean = sums_;
  add_latest(weight_, mean);
  for (Vector* integral : {&mean.velocity, &mean.pressure, &mean.stresses, &mean.wall_stresses, &mean.wall_magnitudes})
    scale(*integral, 1 / mean.duration);
  for (Vector& integral : mean.scalars)
    scale(integral, 1 / mean.duration);
  add_products(mean.velocity, -1, mean.stresses);
  return mean;
}

} // namespace emapr
