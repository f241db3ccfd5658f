#include <emapr/analysis/adjoint_modes.h>
#include <emapr/base/text.h>

namespace emapr {
namespace {

bool is_same_mode(const Eigenpair& direct, const Eigenpair& other) {
  return std::abs(direct.value - other.value) < 1e-4 * std::abs(direct.pole - direct.value);
}

/// Until the space has as many of each eigenvalue as there are modes, or no more come.
void search_eigenvalues_of(const std::vector<Eigenpair>& modes, Eigenspace& space) {
  for (std::size_t round = 0; round < 2 * modes.size(); ++round) {
    std::vector<const Eigenpair*> missing;
    for (const Eigenpair& mode : modes) {
      const auto is_same = [&](const Eigenpair& other) { return is_same_mode(mode, other); };
      if (std::count_if(space.pairs().begin(), space.pairs().end(), is_same) <
              std::count_if(modes.data(), &mode + 1, is_same) &&
          (missing.empty() || missing[0]->pole == mode.pole))
        missing.push_back(&mode);
    }
    const auto distance = [&](Complex rate) {
      double least = std::numeric_limits<double>::infinity();
      for (const Eigenpair* mode : missing)
        least = std::min(least, std::abs(rate - mode->value));
      return least;
    };
    if (missing.empty() || !space.add(missing[0]->pole, distance, static_cast<int>(missing.size()), 4000))
      return;
  }
}

/// For each mode the whole z with zᵀMx = 1, and 0 for the other copies of a multiple one. None if it was not found.
std::vector<Parts<Vector>> dual_vectors(const std::vector<Eigenpair>& modes, std::vector<Eigenpair> adjoints,
                                        ShiftedInverse& inverse) {
  std::vector<std::size_t> partners;
  for (const Eigenpair& mode : modes) {
    std::vector<Complex> products(adjoints.size());
    std::size_t best = adjoints.size();
    for (std::size_t j = 0; j < adjoints.size(); ++j) {
      if (!is_same_mode(mode, adjoints[j]))
        continue;
      const auto product = [&](int a, int b) { return inverse.mass_product(adjoints[j].vector[a], mode.vector[b]); };
      const Vector sums{product(0, 0), product(1, 1), product(0, 1), product(1, 0)};
      products[j] = {sums[0] - sums[1], sums[2] + sums[3]};
      if (std::count(partners.begin(), partners.end(), j) == 0 &&
          (best == adjoints.size() || std::abs(products[j]) > std::abs(products[best])))
        best = j;
    }
    if (partners.emplace_back(best) == adjoints.size())
      continue;
    // Gauss and Jordan's elimination.
    scale(adjoints[best].vector, 1.0 / products[best]);
    for (std::size_t j = 0; j < adjoints.size(); ++j)
      if (j != best)
        add_scaled(adjoints[j].vector, -products[j], adjoints[best].vector);
  }
  std::vector<Parts<Vector>> duals;
  duals.reserve(partners.size());
  for (const std::size_t j : partners)
    duals.push_back(j < adjoints.size() ? adjoints[j].vector : Parts<Vector>());
  return duals;
}

} // namespace

std::vector<Parts<FieldVectors>> find_adjoint_modes(const std::vector<Eigenpair>& modes, SteadyEquations& equations,
                                                    double tolerance, Log& log) {
  ShiftedInverse inverse(equations, Action::transposed);
  Eigenspace space(inverse, tolerance, log);
  search_eigenvalues_of(modes, space);
  std::vector<Parts<Vector>> duals = dual_vectors(modes, space.pairs(), inverse);
  std::vector<Parts<FieldVectors>> adjoints(modes.size());
  for (std::size_t m = 0; m < modes.size(); ++m) {
    if (duals[m][0].empty()) {
      log.warning(format("the adjoint of mode %zu was not found, so its field file has none.", m + 1));
      continue;
    }
    scale(duals[m][1], -1);
    adjoints[m] = {inverse.fields_of(duals[m][0]), inverse.fields_of(duals[m][1])};
  }
  return adjoints;
}

} // namespace emapr
