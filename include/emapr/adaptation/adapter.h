#pragma once

#include <emapr/analysis/instance.h>
#include <emapr/time/stepper.h>

#include <memory>
#include <optional>

namespace emapr {

class Archive;

/// How a run with `accuracy/tolerance` has fared.
struct AdaptationRecord {
  int n_changes = 0;
  std::int64_t most_unknowns = 0;
  /// The estimate of the relative error: in a steady run the last, and in time the largest. Nothing before the first.
  std::optional<double> error;
  bool has_met_tolerance = true;
  /// On the wall clock, since this start: for estimates, new meshes, and moving to them.
  double seconds = 0;
};

/// Decides when a run goes on with another mesh, and with which. All is collective.
class Adapter {
public:
  using NewMesh = std::shared_ptr<const MeshedSpace>;

  virtual ~Adapter() = default;

  // Each of these returns null to keep the mesh.

  /// For the initial fields, which are then evaluated on it anew.
  virtual NewMesh for_start(const Stepper& /*stepper*/) { return nullptr; }
  /// Before a step. `means` gives further fields that the mesh must resolve, if there are any.
  virtual NewMesh for_step(const Stepper& /*stepper*/, const std::function<FieldVectors()>& /*means*/) {
    return nullptr;
  }
  /// For a steady flow that has been found, with its goal if it has one.
  virtual NewMesh for_solution(const Stepper& /*stepper*/, std::optional<double> /*goal*/) { return nullptr; }
  /// At the end of the run: says what was reached.
  virtual void conclude(const Stepper& /*stepper*/) {}

  virtual void persist(Archive& archive);

  void count_seconds(double seconds) { record_.seconds += seconds; }
  const AdaptationRecord& record() const { return record_; }
  /// Of the goal's absolute error, after `for_solution`.
  std::optional<double> goal_estimate() const { return goal_estimate_; }

protected:
  AdaptationRecord record_;
  std::optional<double> goal_estimate_;
};

/// Estimates a steady flow's error, and refines until the tolerance is met, if there is one.
std::unique_ptr<Adapter> make_steady_adapter(Instance& instance);
/// Makes the mesh follow a flow in time.
std::unique_ptr<Adapter> make_time_adapter(Instance& instance);

/// The one that the case asks for. Without a tolerance or a goal it does nothing. It keeps a reference.
std::unique_ptr<Adapter> make_adapter(Instance& instance);

} // namespace emapr
