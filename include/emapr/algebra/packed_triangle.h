#pragma once

#include <emapr/algebra/supernode.h>
#include <emapr/base/large_array.h>
#include <emapr/base/vector.h>

namespace emapr {

/// The first columns of a lower triangle L, in the order in which a solve reads them.
///
/// A supernode is cut into panels of up to four columns. Each has the inverse of its diagonal block, then the rest in
/// tiles of four rows. So a solve is one stream of products, with no division and no odd rows. Its sums are
/// in double precision, whatever the entries' is.
template <typename Entry>
class PackedTriangle {
public:
  /// Makes room for these columns.
  explicit PackedTriangle(const std::vector<Supernode>& nodes);
  /// Takes the values of each in turn. After the last it begins again.
  void store(const Supernode& node);

  /// Eliminates those columns from a right-hand side.
  void forward(double* x) const;
  /// Solves for their unknowns with Lᵀ, given the later ones.
  void backward(double* x) const;

private:
  struct Node {
    int first, width, height;
  };

  void append_panel(const Supernode& node, int first, int width);

  std::vector<Node> nodes_;
  /// Those below each node's own.
  std::vector<int> rows_;
  LargeArray<Entry> entries_;
  mutable Vector work_;
};

} // namespace emapr
