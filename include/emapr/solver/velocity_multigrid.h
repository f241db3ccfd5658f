#pragma once

#include <emapr/solver/coarse_space.h>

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

  void set_residual(const Vector& right_side, const Vector& x);

  const BlockSystem& system_;
  CoarseSpace coarse_;
  Vector residual_, step_, image_;
  double upper_bound_;
};

} // namespace emapr
