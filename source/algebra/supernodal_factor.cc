#include <emapr/algebra/elimination_order.h>
#include <emapr/algebra/multifrontal.h>
#include <emapr/algebra/packed_triangle.h>
#include <emapr/base/error.h>

#include <variant>

namespace emapr {
namespace {

/// L Rᵀ, with R = L if the matrix is positive definite.
class SupernodalFactor final : public LocalFactor {
public:
  SupernodalFactor(const SparseRows& pattern, const std::vector<int>& last) : order_(pattern, last) {}

  bool factor(const SparseRows& matrix, Symmetry symmetry, Vector& complement) override;
  const std::vector<int>& order() const override { return order_.unknowns(); }
  void forward(double* x) override {
    std::visit([x](const auto& left) { left.forward(x); }, packed_.front());
  }
  void backward(double* x) override {
    std::visit([x](const auto& right) { right.backward(x); }, packed_.back());
  }
  FactorSize size() const override { return order_.size(); }

private:
  EliminationOrder order_;
  /// L, and then R if it is another.
  std::vector<std::variant<PackedTriangle<float>, PackedTriangle<double>>> packed_;
};

bool SupernodalFactor::factor(const SparseRows& matrix, Symmetry symmetry, Vector& complement) {
  const std::vector<Supernode> nodes = order_.supernodes();
  // Beyond the cache, memory limits a solve. Single precision then halves its time, and GMRES mends the rounding.
  constexpr double most_in_cache = 3e5;
  const std::size_t n_sides = symmetry == Symmetry::general ? 2 : 1;
  if (packed_.size() > n_sides)
    packed_.pop_back();
  while (packed_.size() < n_sides)
    if (size().entries > most_in_cache)
      packed_.emplace_back(PackedTriangle<float>(nodes));
    else
      packed_.emplace_back(PackedTriangle<double>(nodes));
  const auto pack = [&](int side, const Supernode& node) {
    std::visit([&](auto& triangle) { triangle.store(node); }, packed_[side]);
  };
  const bool is_factored = eliminate_supernodes(matrix, symmetry, order(), nodes, pack, complement);
  if (!is_factored && symmetry == Symmetry::positive_definite)
    throw RunError("the velocity block is not positive definite to working precision. Look for very flat cells in "
                   "the mesh, or try a larger 'discretization/alpha'.");
  return is_factored;
}

} // namespace

std::unique_ptr<LocalFactor> make_supernodal_factor(const SparseRows& pattern, const std::vector<int>& last) {
  return std::make_unique<SupernodalFactor>(pattern, last);
}

} // namespace emapr
