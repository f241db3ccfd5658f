#pragma once

#include <emapr/algebra/interface.h>
#include <emapr/algebra/sparse_rows.h>

namespace emapr {

/// A factor of the sum of the ranks' Schur complements. All is collective, even its destruction: see Mumps.
class InterfaceFactor {
public:
  virtual ~InterfaceFactor() = default;

  /// Takes this rank's contribution to the right-hand side, and leaves the solution, in the interface's order.
  virtual void solve(double* x) = 0;
};

/// Where MUMPS takes a right-hand side. With MPICH before 4.0 it must be on rank 0, and CMake sees to that.
enum class RightSide { distributed, centralized };
#ifdef EMAPR_CENTRALIZED_RHS
constexpr RightSide safe_right_side = RightSide::centralized;
#else
constexpr RightSide safe_right_side = RightSide::distributed;
#endif

/// `complement` is this rank's, column by column. It keeps a reference to the interface.
std::unique_ptr<InterfaceFactor> make_interface_factor(const Interface& interface, const Vector& complement,
                                                       Symmetry symmetry, RightSide right_side = safe_right_side);

} // namespace emapr
