#pragma once

#include <emapr/base/boundary_label.h>

#include <algorithm>
#include <map>
#include <set>
#include <vector>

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

/// One for each different tag of the items, ascending.
template <typename Tagged>
std::vector<BoundaryLabel> labels_of_tags(const std::map<int, std::string>& names, const std::vector<Tagged>& items) {
  std::set<int> tags;
  for (const Tagged& item : items)
    tags.insert(item.tag);
  std::vector<BoundaryLabel> labels(tags.size());
  std::transform(tags.begin(), tags.end(), labels.begin(), [&](int tag) { return label_of_tag(names, tag); });
  return labels;
}

} // namespace emapr
