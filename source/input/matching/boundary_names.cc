#include <emapr/input/matching/boundary_names.h>

#include <emapr/base/text.h>
#include <emapr/input/text/characters.h>
#include <emapr/input/text/encoding.h>
#include <emapr/input/text/spelling.h>

#include <algorithm>

namespace emapr {

std::string list_of_boundaries(const std::vector<BoundaryLabel>& labels) {
  constexpr std::size_t longest = 40;
  std::vector<std::string> entries;
  for (std::size_t i = 0; i < std::min(labels.size(), longest); ++i)
    entries.push_back(labels[i].name.empty() ? std::to_string(labels[i].id)
                                             : quote(labels[i].name) + format(" (%d)", labels[i].id));
  return join(entries, ", ") + (labels.size() > longest ? format(" and %zu more", labels.size() - longest) : "");
}

BoundaryNames::BoundaryNames(std::vector<BoundaryLabel> labels, LabelKind kind)
    : labels_(std::move(labels)), kind_(kind) {
  for (BoundaryLabel& label : labels_)
    label.name = trim(to_utf8(label.name));
}

void BoundaryNames::refuse(const Origin& origin, const std::string& cause) const {
  origin.refuse(cause + "\nThe " + kind_.several + " of the mesh are: " + list_of_boundaries(labels_) + ".");
}

// By exact name, else by id, else by name in any letter case. Several ids may share a name.
std::vector<int> BoundaryNames::find(const std::string& typed, const Origin& origin) const {
  const std::string name = unquote(typed);
  std::vector<int> found;
  const auto unless_found = [&](const auto& matches) {
    if (!found.empty() || name.empty())
      return;
    for (int i = 0; i < static_cast<int>(labels_.size()); ++i)
      if (matches(labels_[i]))
        found.push_back(i);
  };
  unless_found([&](const BoundaryLabel& label) { return label.name == typed || label.name == name; });
  unless_found([&](const BoundaryLabel& label) { return std::to_string(label.id) == name; });
  unless_found([&](const BoundaryLabel& label) { return fold_case(label.name) == fold_case(name); });
  for (const int i : found)
    if (labels_[i].name != labels_[found[0]].name)
      refuse(origin, quote(name) + " fits several " + kind_.several + ". Write the name exactly as the mesh does.");
  return found;
}

std::vector<std::string> BoundaryNames::split_names(const std::string& text, const Origin& origin) const {
  return find(text, origin).empty() ? emapr::split_names(text) : std::vector{text};
}

std::vector<int> BoundaryNames::named(const std::string& name, const Origin& origin) const {
  if (name.empty())
    refuse(origin, "the list has an empty name. Remove the extra comma.");
  std::vector<int> found = find(name, origin);
  if (!found.empty())
    return found;
  std::vector<std::string> names{"default"};
  for (const BoundaryLabel& label : labels_)
    names.push_back(label.name_or_id());
  refuse(origin, format("the mesh has no %s ", kind_.one) + quote(name) + "." +
                     (fold_case(name) == "default" ? "" : suggestion(name, names)) +
                     " Use the names or ids below, separated by commas.");
}

std::vector<int> BoundaryNames::listed(const std::string& text, const Origin& origin) const {
  std::vector<int> all;
  for (const std::string& name : split_names(text, origin))
    for (const int index : named(name, origin))
      all.push_back(index);
  return all;
}

} // namespace emapr
