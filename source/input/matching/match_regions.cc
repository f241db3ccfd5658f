#include <emapr/input/matching/boundary_names.h>
#include <emapr/input/matching/match_mesh.h>
#include <emapr/input/text/characters.h>
#include <emapr/input/text/spelling.h>

#include <algorithm>

namespace emapr {

std::vector<RegionType> region_types(const Case& input, const std::vector<RegionLabel>& labels) {
  const BoundaryNames names(labels, {"region", "regions"});
  // The last is that of 'default'.
  std::vector<const RegionSettings*> chosen(labels.size() + 1);
  for (const RegionSettings& region : input.regions)
    for (const std::string& name : names.split_names(region.title, region.origin))
      for (const int r : fold_case(name) == "default" ? std::vector{static_cast<int>(labels.size())}
                                                      : names.named(name, region.origin))
        if (std::exchange(chosen[r], &region) != nullptr)
          names.refuse(region.origin, quote(name) + " is set twice. Name it only once.");

  std::vector<RegionType> types;
  for (std::size_t r = 0; r < labels.size(); ++r) {
    const RegionSettings* region = chosen[r] != nullptr ? chosen[r] : chosen.back();
    types.push_back(region != nullptr ? region->type : RegionType::fluid);
  }
  if (std::count(types.begin(), types.end(), RegionType::fluid) == 0)
    names.refuse(input.regions.back().origin, "every region is solid, so there is no flow. Leave one fluid.");
  return types;
}

} // namespace emapr
