#pragma once

#include <emapr/algebra/eigensolver.h>

namespace emapr {

/// A part of the complex plane that should hold no eigenvalue.
struct EmptyRegion {
  /// Along its edge, wherever that faces the spectrum.
  std::vector<Complex> edge;
  std::function<bool(Complex)> holds;
  /// Whether another map would suit a point better. It does not go on for long for such points alone.
  std::function<bool(Complex)> suits_other = [](Complex) { return false; };
};

struct Exclusion {
  /// Those points of the edge, and Ritz values inside, at which an eigenvalue may still lie.
  std::vector<Complex> doubtful;
  /// Whether a Ritz value inside is converging, and then a vector that has much of its eigenvector.
  bool has_suspect = false;
  Vector suspect = {};
};

/// Collective. Shows that a region near the unit circle has no eigenvalue, but for a chance of under 1% that the start,
/// which must be white noise, has next to nothing of its eigenvector.
///
/// Arnoldi's vectors are p_j(A) v. For an eigenvalue θ whose left eigenvector w has the length 1, their products with w
/// are p_j(θ) wᴴv, and the squares of those add up to 1 at most. So wherever Σ|p_j(θ)|² has grown large, wᴴv would have
/// to be improbably small.
Exclusion exclude_eigenvalues(const LinearMap& map, Vector start, const EmptyRegion& region, int most_products,
                              MPI_Comm comm);

} // namespace emapr
