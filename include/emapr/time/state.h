#pragma once

#include <emapr/forms/fields.h>
#include <emapr/forms/reactions.h>
#include <emapr/time/schemes.h>

#include <optional>

namespace emapr {

class Archive;
class Problem;
class Transfer;

/// What a state has of a scalar, beside its levels.
struct ScalarState {
  /// See ScalarProperties.
  std::string name, content_name, stored_name;
  /// Its newest level as [cell][node], which is how output reads it. It is 0 in cells where it does not live.
  Vector at_nodes = {};
  /// Outward, for each boundary, at `time`. Empty at step 0.
  Vector fluxes = {};
  /// The same at the time of the last step's terms.
  Vector midpoint_fluxes = {};
  /// Both again, as the means of [cell][face]. Empty unless the step has the pressure everywhere.
  Vector face_fluxes = {}, midpoint_face_fluxes = {};
};

/// A steady solution, or a guess at one.
struct SteadyPoint {
  FieldVectors fields;
  /// See State.
  Point driving_force;
};

/// The solution after a step: named fields with their time levels, and a few numbers. It outlives its Problem, in whose
/// layout its vectors are.
struct State {
  /// With the problem's fields, and no values yet.
  explicit State(const Problem& problem);

  /// The newest, in the layout of Space.
  const Vector& velocity() const { return levels[0][velocity_field]; }

  /// Collective. Brings `at_nodes` up to date.
  void update_nodal_values(const Problem& problem);

  /// Saves or restores it. Throws an InputError if the checkpoint has other fields.
  void persist(Archive& archive, const Problem& problem);

  /// Collective. Takes these levels on another mesh, and brings along what else later steps read.
  void move(const Transfer& transfer, const Problem& to, std::array<FieldVectors, most_levels> new_levels);

  int step = 0;
  double time = 0;
  /// Of the step just taken; at step 0, of the first. A steady run has 0, and counts its iterations as steps.
  double step_length = 0;
  /// The times between the levels that are kept, from the newest, and 0 for the others. The first is the step's length,
  /// unless that was taken in parts.
  std::array<double, most_levels - 1> spacings{};
  /// Linear ones, in that step and in all.
  int iterations = 0;
  std::int64_t total_iterations = 0;

  /// All fields at tⁿ, tⁿ⁻¹ and so on. A level that the scheme does not keep has none. The velocity's mean pressures
  /// belong to the solver.
  std::array<FieldVectors, most_levels> levels;
  /// The p_c of the outlets' circuits at the same times, or none.
  std::array<Vector, most_levels> circuit_pressures;
  /// The uniform force that holds the mean velocity, at `time` and at the time of the last step's terms.
  Point driving_force, midpoint_driving_force;
  /// The iterate that a steady search may come back to.
  FieldVectors kept;
  /// For the fields after the velocity.
  std::vector<ScalarState> scalars;

  /// At `time`. None at step 0, or where nobody asked for it.
  Reaction reaction;
  /// At the time of the last step's terms, if that is another.
  Reaction midpoint_reaction;
  /// The CFL number for a step of length 1, if the stepper needed it.
  std::optional<double> cfl_rate;
};

} // namespace emapr
