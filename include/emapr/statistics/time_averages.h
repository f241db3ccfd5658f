#pragma once

#include <emapr/statistics/wall_samples.h>
#include <emapr/time/state.h>

namespace emapr {

class Archive;

/// Means over time, or the integrals that they come from.
struct MeanFlow {
  double duration = 0;
  /// In the layout of Space.
  Vector velocity;
  /// All coefficients, cell by cell.
  Vector pressure;
  /// The means of u′_i u′_j, as [cell][node][pair]; as integrals, those of u_i u_j.
  Vector stresses;
  /// For each of the state's, as [cell][node].
  FieldVectors scalars;
  /// The shear stress, and its magnitude, as WallSamples lays them out.
  Vector wall_stresses, wall_magnitudes;
  /// False if the averages began in a checkpoint that lacks those magnitudes.
  bool has_wall_magnitudes = true;
};

/// reynolds_uu, reynolds_uv, …: the pairs i ≤ j.
std::vector<std::string> reynolds_names(int dim);

/// Integrates the flow from a given time on, by the trapezoidal rule.
class TimeAverages {
public:
  TimeAverages(const StatisticSetup& setup, double from) : space_(setup.space), walls_(setup), from_(from) {}

  /// Collective. Continues others on a new mesh, to which their last state has been moved.
  TimeAverages(const StatisticSetup& setup, const TimeAverages& earlier, const Transfer& transfer, const State& state);

  /// Collective. Call it with every state, in order. Those from the last before `from` on must have the pressure
  /// everywhere, but for step 0.
  void record(const State& state);
  /// None before the first step that counts.
  std::optional<MeanFlow> means() const;
  /// `state` is the one recorded last. Throws an InputError if the checkpoint lacks what has passed of the averages.
  void persist(Archive& archive, const State& state);

private:
  bool has_stored_sums(Archive& archive) const;
  void keep_latest(const State& state);
  void add_latest(double weight, MeanFlow& sums) const;
  /// Adds weight · u_i u_j, as MeanFlow::stresses has them.
  void add_products(const Vector& velocity, double weight, Vector& stresses) const;

  const Space& space_;
  WallSamples walls_;
  double from_;
  MeanFlow sums_;
  /// The latest state waits for the rest of its weight.
  Vector velocity_, pressure_, wall_stresses_;
  FieldVectors scalars_;
  double weight_ = 0;
};

} // namespace emapr
