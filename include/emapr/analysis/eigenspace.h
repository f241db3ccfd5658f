#pragma once

#include <emapr/algebra/eigenvalue_exclusion.h>
#include <emapr/analysis/shifted_inverse.h>

namespace emapr {

/// The real and the imaginary part.
template <typename T>
using Parts = std::array<T, 2>;

/// x += factor · y
void add_scaled(Parts<Vector>& x, Complex factor, const Parts<Vector>& y);
/// x *= factor
void scale(Parts<Vector>& x, Complex factor);

struct Eigenpair {
  /// λ, with Im λ ≥ 0.
  Complex value;
  /// |(σ − λ) T x − x| / |x|, for the pole σ with which it was found.
  double residual, pole;
  /// Whole.
  Parts<Vector> vector;
};

/// The modes of a ShiftedInverse that have been found. Each search works in what these leave, so it can find a second
/// copy of a double one. All is collective, and throws a RunError if it is interrupted.
class Eigenspace {
public:
  /// Of an eigenvalue λ above the real axis. The least come first.
  using Rank = std::function<double(Complex)>;

  /// It keeps references. The tolerance is that of the residuals.
  Eigenspace(ShiftedInverse& inverse, double tolerance, Log& log)
      : inverse_(inverse), tolerance_(tolerance), log_(log) {}

  /// In no order.
  const std::vector<Eigenpair>& pairs() const { return pairs_; }
  int n_solves() const { return n_solves_; }

  /// Looks for the first few of the others, from a packed vector or from noise. Returns whether it has found any.
  /// `gives_up` is as in EigenRequest, but takes λ.
  bool add(double pole, const Rank& rank, int count, int most_solves, Vector start = {},
           const std::function<bool(Complex)>& gives_up = {});
  /// Tries to show that there is no other in a region of λ. See exclude_eigenvalues.
  Exclusion exclude(double pole, const EmptyRegion& region, int most_solves);

private:
  Vector solve(const Vector& x, double tolerance);
  /// Cayley's transform, without the modes that have been found.
  LinearMap deflated(double tolerance);
  void find_pairs();

  ShiftedInverse& inverse_;
  double tolerance_;
  Log& log_;
  /// Packed and orthonormal.
  std::vector<Vector> basis_;
  std::vector<Eigenpair> pairs_;
  int n_solves_ = 0, n_starts_ = 0;
  double last_line_ = wall_time();
};

} // namespace emapr
