#pragma once

#include <emapr/algebra/local_factor.h>
#include <emapr/algebra/supernode.h>

namespace emapr {

/// An order of the unknowns that keeps a factor sparse, and that factor's supernodes.
class EliminationOrder {
public:
  /// For a symmetric pattern with its diagonal. The order ends with the last unknowns, which are not eliminated. Throws
  /// a RunError on this rank if the memory runs out.
  EliminationOrder(const SparseRows& pattern, const std::vector<int>& last);

  /// The unknown at each position.
  const std::vector<int>& unknowns() const { return unknowns_; }
  /// Children first, and without values. They refer to this object.
  std::vector<Supernode> supernodes() const;
  /// With the dense block of the last unknowns.
  const FactorSize& size() const { return size_; }

private:
  std::vector<int> unknowns_;
  int n_eliminated_;
  /// Each supernode's first column and the start of its rows, and the ends of both.
  std::vector<int> firsts_;
  std::vector<std::size_t> starts_;
  std::vector<std::int64_t> rows_;
  FactorSize size_;
};

} // namespace emapr
