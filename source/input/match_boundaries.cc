#include <emapr/base/text.h>
#include <emapr/input/characters.h>
#include <emapr/input/encoding.h>
#include <emapr/input/keys.h>
#include <emapr/input/match_mesh.h>
#include <emapr/input/spelling.h>

#include <algorithm>
#include <functional>

namespace emapr {
namespace {

/// Cut short, so that a mesh with thousands of boundaries still gets a short message.
std::string list_of_boundaries(const std::vector<BoundaryLabel>& labels) {
  constexpr std::size_t longest = 40;
  std::vector<std::string> entries;
  for (std::size_t i = 0; i < std::min(labels.size(), longest); ++i)
    entries.push_back(labels[i].name.empty() ? std::to_string(labels[i].id)
                                             : quote(labels[i].name) + format(" (%d)", labels[i].id));
  return join(entries, ", ") + (labels.size() > longest ? format(" and %zu more", labels.size() - longest) : "");
}

class BoundaryMatcher {
public:
  explicit BoundaryMatcher(std::vector<BoundaryLabel> labels) : labels_(std::move(labels)), chosen_(labels_.size()) {
    for (BoundaryLabel& label : labels_)
      label.name = trim(to_utf8(label.name));
  }

  void add(const BoundaryCondition& condition) {
    const bool is_one_name = !find(condition.title, condition.origin).empty();
    for (const std::string& name : is_one_name ? std::vector{condition.title} : split(condition.title, ',')) {
      if (caseless(name) == "default")
        set_default(condition);
      else
        set_named(name, condition);
    }
  }

  std::vector<BoundaryCondition> finish(const std::string& file) const {
    std::vector<BoundaryCondition> conditions;
    std::vector<BoundaryLabel> forgotten;
    for (std::size_t i = 0; i < labels_.size(); ++i) {
      if (const BoundaryCondition* condition = chosen_[i] != nullptr ? chosen_[i] : default_)
        conditions.push_back(*condition);
      else
        forgotten.push_back(labels_[i]);
    }
    if (!forgotten.empty())
      refuse({file, 0, false, boundary_section}, "there is no condition for " + list_of_boundaries(forgotten) +
                                                     ". Add a subsection for each, or one titled 'default'.");
    return conditions;
  }

private:
  [[noreturn]] void refuse(const Origin& origin, const std::string& cause) const {
    origin.refuse(cause + "\nThe boundaries of the mesh are: " + list_of_boundaries(labels_) + ".");
  }

  std::vector<std::size_t> where(const std::function<bool(const BoundaryLabel&)>& matches) const {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < labels_.size(); ++i)
      if (matches(labels_[i]))
        found.push_back(i);
    return found;
  }

  /// By exact name, else by id, else by name in any letter case. Several ids may share a name.
  std::vector<std::size_t> find(const std::string& typed, const Origin& origin) const {
    const std::string name = unquote(typed);
    if (name.empty())
      return {};
    auto found = where([&](const BoundaryLabel& label) { return label.name == typed || label.name == name; });
    if (found.empty())
      found = where([&](const BoundaryLabel& label) { return std::to_string(label.id) == name; });
    if (found.empty())
      found = where([&](const BoundaryLabel& label) { return caseless(label.name) == caseless(name); });
    for (const std::size_t i : found)
      if (labels_[i].name != labels_[found[0]].name)
        refuse(origin, quote(name) + " fits several boundaries. Write the name exactly as the mesh does.");
    return found;
  }

  void set_default(const BoundaryCondition& condition) {
    if (default_ != nullptr)
      refuse(condition.origin, "'default' is set twice, first in " + place_of(*default_) + ". Keep only one.");
    default_ = &condition;
  }

  void set_named(const std::string& name, const BoundaryCondition& condition) {
    if (name.empty())
      refuse(condition.origin, "the title has an empty name. Remove the extra comma.");
    const std::vector<std::size_t> found = find(name, condition.origin);
    if (found.empty()) {
      std::vector<std::string> names{"default"};
      for (const BoundaryLabel& label : labels_)
        names.push_back(label.name_or_id());
      refuse(condition.origin, "the mesh has no boundary " + quote(name) + "." + suggestion(name, names) +
                                   " Use the names or ids below, separated by commas.");
    }
    for (const std::size_t i : found) {
      if (chosen_[i] != nullptr)
        refuse(condition.origin, "the boundary " + quote(labels_[i].name_or_id()) + " is set twice, first in " +
                                     place_of(*chosen_[i]) + ". Name it only once.");
      chosen_[i] = &condition;
    }
  }

  static std::string place_of(const BoundaryCondition& condition) {
    return "the subsection " + quote(condition.title) +
           (condition.origin.line > 0 ? format(" on line %d", condition.origin.line) : "");
  }

  std::vector<BoundaryLabel> labels_;
  std::vector<const BoundaryCondition*> chosen_;
  const BoundaryCondition* default_ = nullptr;
};

} // namespace

std::vector<BoundaryCondition> conditions_by_boundary(const Case& input, const std::vector<BoundaryLabel>& labels) {
  BoundaryMatcher matcher(labels);
  for (const BoundaryCondition& condition : input.boundary_conditions)
    matcher.add(condition);
  return matcher.finish(input.file.string());
}

} // namespace emapr
