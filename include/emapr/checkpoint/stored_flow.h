#pragma once

#include <emapr/base/log.h>
#include <emapr/checkpoint/archive.h>

// The flow in a checkpoint as a function of x, for a case with any mesh and element.
namespace emapr {

/// The section of the next function, as [cell][function][component].
constexpr const char* flow_velocity = "flow/velocity";

/// Saves the velocity in a form that needs no Space to evaluate.
void store_flow(Archive& archive, const Space& space, const Vector& velocity, const std::string& prefix = "");

/// Of the sections of a mode's real part, which are otherwise named as those of the state and the flow. It counts
/// from 1.
inline std::string mode_prefix(int number) {
  return "mode " + std::to_string(number) + "/";
}

/// What follows that prefix for each of its parts: the real, the imaginary, and those of its adjoint.
inline constexpr std::array mode_parts{"", "imaginary/", "adjoint/", "adjoint imaginary/"};
/// And for its growth rate, its angular frequency and its residual.
constexpr const char* mode_numbers = "eigenvalue";

/// What a run starts from, if its initial conditions name a checkpoint.
struct StoredStart {
  InitialConditions conditions;
  /// The velocity, if the mesh and the element are the case's own. That of the conditions is then zero.
  std::optional<Vector> unknowns;
};

/// The case's initial conditions, with the fields of 'initial conditions/checkpoint' wherever its mesh reaches. They
/// can be evaluated in this rank's cells. Throws an InputError.
StoredStart stored_start(const Case& settings, const Space& space, Log& log);

} // namespace emapr
