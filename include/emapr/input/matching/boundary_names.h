#pragma once

#include <emapr/base/boundary_label.h>
#include <emapr/input/origin.h>

#include <vector>

namespace emapr {

/// What some labels are those of, for messages.
struct LabelKind {
  const char* one = "boundary";
  const char* several = "boundaries";
};

/// Finds a mesh's boundaries, or its regions, from what a user types. Its refusals list them.
class BoundaryNames {
public:
  explicit BoundaryNames(std::vector<BoundaryLabel> labels, LabelKind kind = {});

  const std::vector<BoundaryLabel>& labels() const { return labels_; }
  /// The names between the commas, unless the whole text is one.
  std::vector<std::string> split_names(const std::string& text, const Origin& origin) const;
  /// The indices of the boundaries with this name or id.
  std::vector<int> find(const std::string& typed, const Origin& origin) const;
  /// The same, but at least one.
  std::vector<int> named(const std::string& name, const Origin& origin) const;
  /// The same for all the names of a list, in order.
  std::vector<int> listed(const std::string& text, const Origin& origin) const;

  /// Throws an InputError with the cause and the list of boundaries.
  [[noreturn]] void refuse(const Origin& origin, const std::string& cause) const;

private:
  std::vector<BoundaryLabel> labels_;
  LabelKind kind_;
};

/// Cut short, so that a mesh with thousands of boundaries still gets a short message.
std::string list_of_boundaries(const std::vector<BoundaryLabel>& labels);

} // namespace emapr
