#pragma once

#include <emapr/input/expression.h>
#include <emapr/space/space.h>

namespace emapr {

/// A right-hand side made from a user's field f, kept cell by cell.
class Load {
public:
  enum class Kind {
    /// (f, v*)
    value,
    /// (∇f, ∇v)
    gradient
  };

  Load(const Space& space, Field field, Kind kind);

  /// Evaluates the field, once only if it has no t. Throws an InputError on every rank where it is not finite.
  void set_time(double t);

  /// Sets a functional to the load.
  void copy_to(int batch, CellField& functional) const;

  /// The largest |f| on this rank, for a load of kind `value`.
  double magnitude() const { return magnitude_; }

private:
  void integrate(double t);

  const Space& space_;
  Field field_;
  Kind kind_;
  bool is_current_;
  bool reconstructs_;
  int batch_size_;
  double magnitude_ = 0;
  std::vector<Simd> moments_;
};

} // namespace emapr
