#include <emapr/mesh/building/raw_tags.h>

#include <emapr/input/text/characters.h>
#include <emapr/input/text/encoding.h>
#include <emapr/mesh/building/raw_mesh.h>

#include <tuple>

namespace emapr {

int TagRanking::more_specific(int a, int b) const {
  const auto key = [&](int tag) {
    const auto claim = claims_.find(tag);
    return std::tuple(tag == RawMesh::untagged, claim == claims_.end() ? 0 : -claim->second, sizes_.at(tag), tag);
  };
  return key(b) < key(a) ? b : a;
}

BoundaryLabel label_of_tag(const std::map<int, std::string>& names, int tag) {
  if (tag == RawMesh::untagged)
    return {tag, "unnamed"};
  const auto name = names.find(tag);
  return {tag, name == names.end() ? "" : trim(to_utf8(name->second))};
}

} // namespace emapr
