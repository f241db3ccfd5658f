#include <emapr/algebra/eigenvalue_exclusion.h>
#include <emapr/algebra/vector_sets.h>
#include <emapr/base/mpi.h>

#include <algorithm>

namespace emapr {
namespace {

/// The columns of a cycle's Hessenberg matrix. The next cycle starts from its last vector.
using Hessenberg = std::vector<Vector>;

/// The logarithm of a lower bound for 1/|wᴴv|.
double log_growth(const std::vector<Hessenberg>& cycles, Complex z) {
  double before = 0;
  double largest = 0;
  for (const Hessenberg& cycle : cycles) {
    std::vector<Complex> p{1};
    double squares = 1;
    for (const Vector& column : cycle) {
      Complex next = z * p.back();
      for (std::size_t i = 0; i < p.size(); ++i)
        next -= column[i] * p[i];
      squares += std::norm(p.emplace_back(next / column.back()));
      // It has outgrown any threshold, and must not overflow.
      if (squares > 1e100)
        return before + std::log(1e50);
    }
    largest = std::max(largest, before + std::log(squares) / 2);
    before += std::log(std::abs(p.back()));
  }
  return largest;
}

std::vector<DenseEigenpair> ritz_pairs_inside(const Hessenberg& cycle, const EmptyRegion& region) {
  const auto n = static_cast<int>(cycle.size());
  Table matrix(n, n);
  for (int j = 0; j < n; ++j)
    for (int i = 0; i < std::min(j + 2, n); ++i)
      matrix(i, j) = cycle[j][i];
  std::vector<DenseEigenpair> pairs = dense_eigenpairs(matrix);
  pairs.erase(std::remove_if(pairs.begin(), pairs.end(), [&](const auto& pair) { return !region.holds(pair.value); }),
              pairs.end());
  return pairs;
}

/// Takes the real part of the first Ritz vector that is converging, if any is.
void find_suspect(const std::vector<DenseEigenpair>& pairs, const Hessenberg& cycle, const std::vector<Vector>& basis,
                  Exclusion& result) {
  const auto pair = std::find_if(pairs.begin(), pairs.end(), [&](const DenseEigenpair& one) {
    return cycle.back().back() * std::abs(one.vector.back()) < 1e-3 * std::max(1.0, std::abs(one.value));
  });
  result.has_suspect = pair != pairs.end();
  result.suspect.resize(result.has_suspect ? basis[0].size() : 0);
  for (std::size_t j = 0; result.has_suspect && j < cycle.size(); ++j)
    add_scaled(result.suspect, pair->vector[j].real(), basis[j]);
}

} // namespace

Exclusion exclude_eigenvalues(const LinearMap& map, Vector start, const EmptyRegion& region, int most_products,
                              MPI_Comm comm) {
  constexpr std::size_t cycle_length = 96;
  constexpr std::size_t check_interval = 8;
  // White noise has about 1/√n of any direction.
  const double threshold = std::log(100 * std::sqrt(mpi::sum(static_cast<double>(start.size()), comm)));
  std::vector<Hessenberg> cycles(1);
  const auto is_excluded = [&](Complex z) { return log_growth(cycles, z) > threshold; };
  scale(start, 1 / euclidean_norm(start, comm));
  std::vector<Vector> basis{std::move(start)};
  std::vector<Complex> edge = region.edge;
  // A restart hides the Ritz values that were inside, until another cycle has ended.
  bool hides_ritz_values = false;
  for (int n_products = 1;; ++n_products) {
    Vector next;
    map(basis.back(), next);
    Vector& column = cycles.back().emplace_back(project_out(set_of(basis), next, comm));
    column.push_back(std::max(euclidean_norm(next, comm), std::numeric_limits<double>::min()));
    scale(next, 1 / column.back());
    basis.push_back(std::move(next));
    if (cycles.back().size() % check_interval != 0)
      continue;

    const bool ends_cycle = cycles.back().size() == cycle_length;
    edge.erase(std::remove_if(edge.begin(), edge.end(), is_excluded), edge.end());
    if (!edge.empty() && cycles.back().size() % (cycle_length / 2) != 0)
      continue;
    const std::vector<DenseEigenpair> inside = ritz_pairs_inside(cycles.back(), region);
    Exclusion result{edge};
    find_suspect(inside, cycles.back(), basis, result);
    // At a Ritz value that has converged, the polynomials are all round-off.
    for (const DenseEigenpair& pair : inside)
      if (result.has_suspect || !is_excluded(pair.value))
        result.doubtful.push_back(pair.value);
    if (ends_cycle)
      hides_ritz_values = result.doubtful.size() > edge.size();
    if (result.doubtful.empty() && !hides_ritz_values)
      return {};
    if (!result.doubtful.empty() &&
        (result.has_suspect || n_products >= most_products ||
         (cycles.size() > 1 && std::all_of(result.doubtful.begin(), result.doubtful.end(), region.suits_other))))
      return result;
    if (ends_cycle) {
      basis.erase(basis.begin(), basis.end() - 1);
      cycles.emplace_back();
    }
  }
}

} // namespace emapr
