#pragma once

#include <emapr/solver/block_system.h>

namespace emapr {

/// An approximate inverse of a LinearSystem, made for the weights that it has at the time.
class Preconditioner {
public:
  virtual ~Preconditioner() = default;

  virtual void apply(const Vector& residual, Vector& correction) = 0;

  /// Hears how many iterations a cycle of GMRES took, and may improve itself.
  virtual void review(int iterations, bool ends_solve) = 0;

  /// Hears that the system's weights have changed.
  virtual void update() = 0;
};

std::unique_ptr<Preconditioner> make_direct_preconditioner(const BlockSystem& system);
std::unique_ptr<Preconditioner> make_multigrid_preconditioner(const BlockSystem& system);

inline std::unique_ptr<Preconditioner> make_flow_preconditioner(const BlockSystem& system, PreconditionerKind kind) {
  if (kind == PreconditionerKind::direct)
    return make_direct_preconditioner(system);
  return make_multigrid_preconditioner(system);
}

} // namespace emapr
