#pragma once

#include <emapr/base/boundary_label.h>

#include <algorithm>
#include <map>

namespace emapr {

/// Chooses among the tags of a face or a cell that is in several physical groups.
class TagRanking {
public:
  /// A tag with a higher claim wins whatever its size. Those that are not listed have 0.
  explicit TagRanking(std::map<int, int> claims = {}) : claims_(std::move(claims)) {}

  void raise_claim(int tag, int claim) { claims_[tag] = std::max(claims_[tag], claim); }

  /// Call it once for each member of each group, before any choice.
  void count(int tag) { ++sizes_[tag]; }
  /// The tag with fewer members, or else the lower one. Any tag wins against RawMesh::untagged.
  int more_specific(int a, int b) const;

private:
  std::map<int, int> claims_;
  std::map<int, std::size_t> sizes_;
};

/// The tag with its name in UTF-8, which is empty if `names` lacks it, and "unnamed" for RawMesh::untagged.
BoundaryLabel label_of_tag(const std::map<int, std::string>& names, int tag);

} // namespace emapr
