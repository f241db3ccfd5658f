#pragma once

#include <emapr/base/vector.h>

#include <limits>

namespace emapr {

/// An approximate inverse of a LinearSystem, made for the system as it is at the time. All is collective.
class Preconditioner {
public:
  virtual ~Preconditioner() = default;

  /// Both have their ghosts up to date. It need not be linear, nor the same from call to call.
  virtual void apply(const Vector& residual, Vector& correction) = 0;
  /// Hears how many iterations a cycle of GMRES took, and may improve itself.
  virtual void review(int iterations, bool ends_solve) = 0;
  /// After how many iterations it would rather hear of a solve that has not ended.
  virtual int patience() const { return std::numeric_limits<int>::max(); }
  /// Sets it up. Call it before the first use, and when the symmetric part of the system has changed.
  virtual void update() = 0;
  /// Whether it asks for `update` before it is next applied. Putting that off spares one after the last solve.
  virtual bool is_due() const { return false; }
  /// Whether it inverts the present system but for round-off.
  virtual bool is_exact() const { return false; }
};

} // namespace emapr
