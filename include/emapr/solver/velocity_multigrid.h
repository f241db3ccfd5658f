#pragma once

#include <emapr/solver/amg.h>
#include <emapr/solver/block_system.h>

namespace emapr {

/// A V-cycle for the symmetric velocity block: Chebyshev smoothing, then AMG on the piecewise linear velocities.
class VelocityMultigrid {
public:
  explicit VelocityMultigrid(const BlockSystem& system);

  void apply(const Vector& right_side, Vector& x);

private:
  double largest_eigenvalue();
  /// Improves x, given its residual in residual_.
  void smooth(Vector& x);
  void add_coarse_correction(Vector& x);
  void set_residual(const Vector& right_side, const Vector& x);

  const BlockSystem& system_;
  /// The local indices of the vertices' unknowns.
  std::vector<int> coarse_;
  SparseRows prolongation_, restriction_;
  std::optional<Amg> amg_;
  Vector residual_, step_, image_, coarse_residual_, coarse_solution_;
  double upper_bound_ = 0;
};

} // namespace emapr
