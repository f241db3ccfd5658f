#include <emapr/base/text.h>
#include <emapr/input/characters.h>
#include <emapr/input/encoding.h>
#include <emapr/input/keywords.h>
#include <emapr/input/spelling.h>
#include <emapr/input/statements.h>

#include <algorithm>
#include <map>
#include <set>

namespace emapr {
namespace {

/// The '=' after the key. The title of a boundary, such as "x=0", may hold an earlier one.
std::size_t find_equals(const std::string& setting) {
  const std::size_t first_slash = setting.find('/');
  if (first_slash != std::string::npos && find_section(setting.substr(0, first_slash)) == boundary_section)
    if (const std::size_t equals = setting.find('=', setting.find('/', first_slash + 1)); equals != std::string::npos)
      return equals;
  return setting.find('=');
}

/// The case's own spelling of each name in a title. A mesh may have two names that differ only in letter case.
std::vector<std::string> names_in_case(const std::string& title, const Statements& statements) {
  std::set<std::string> exact;
  std::map<std::string, std::string> similar;
  for (const BoundarySubsection& boundary : statements.boundaries)
    for (const std::string& name : split_names(boundary.title)) {
      exact.insert(name);
      similar.emplace(caseless(unquote(name)), name);
    }
  std::vector<std::string> names = split_names(title);
  for (std::string& name : names)
    if (const auto found = similar.find(caseless(unquote(name))); found != similar.end() && exact.count(name) == 0)
      name = found->second;
  return names;
}

/// Makes two subsections with the same keys out of one.
void divide_subsection(std::size_t index, const std::string& kept, const std::string& parted, Statements& statements) {
  const BoundarySubsection whole = statements.boundaries[index];
  statements.boundaries.erase(statements.boundaries.begin() + static_cast<std::ptrdiff_t>(index));
  std::vector<Assignment> assignments;
  for (const Assignment& assignment : statements.assignments) {
    KeyPath path = KeyPath::parse(assignment.origin.key);
    if (path.title != whole.title) {
      assignments.push_back(assignment);
      continue;
    }
    for (const std::string& title : {kept, parted}) {
      path.title = title;
      assignments.push_back(assignment);
      assignments.back().origin.key = path.text();
    }
  }
  statements.assignments = std::move(assignments);
  for (const std::string& title : {kept, parted})
    statements.add_boundary(title, whole.origin);
}

bool has_subsection(const std::string& title, const Statements& statements) {
  return std::any_of(statements.boundaries.begin(), statements.boundaries.end(),
                     [&](const BoundarySubsection& boundary) { return boundary.title == title; });
}

/// The titles of subsections that hold the typed boundaries and no others. Divides and adds subsections to get them.
std::vector<std::string> subsections_for(const std::string& typed, const Origin& origin, Statements& statements) {
  if (has_subsection(typed, statements))
    return {typed};
  std::vector<std::string> names = names_in_case(typed, statements);
  const std::set<std::string> wanted(names.begin(), names.end());
  if (wanted.count("") > 0)
    origin.refuse("the title has an empty name. Remove the extra comma.");

  std::set<std::string> found;
  std::vector<std::string> titles;
  // Backwards, since dividing a subsection moves it to the end.
  for (std::size_t i = statements.boundaries.size(); i-- > 0;) {
    std::vector<std::string> kept, parted;
    for (const std::string& name : split_names(statements.boundaries[i].title))
      (wanted.count(name) > 0 ? parted : kept).push_back(name);
    if (parted.empty())
      continue;
    found.insert(parted.begin(), parted.end());
    titles.push_back(kept.empty() ? statements.boundaries[i].title : join(parted, ", "));
    if (kept.empty())
      continue;
    for (const std::string& title : {join(kept, ", "), titles.back()})
      if (title.empty() || has_subsection(title, statements))
        statements.boundaries[i].origin.refuse(
            "the title has an empty name, or one that is set twice: " + quote(title) + ". Name each boundary once.");
    divide_subsection(i, join(kept, ", "), titles.back(), statements);
  }

  names.erase(std::remove_if(names.begin(), names.end(), [&](const auto& name) { return found.count(name) > 0; }),
              names.end());
  if (!names.empty()) {
    titles.push_back(found.empty() ? typed : join(names, ", "));
    statements.add_boundary(titles.back(), origin);
  }
  return titles;
}

} // namespace

void add_setting(const std::string& setting, Statements& statements) {
  const std::string text = replace_all(with_unix_newlines(to_utf8(setting)), "\n", " ");
  const std::size_t equals = find_equals(text);
  Origin origin{statements.file, 0, true, trim(text.substr(0, equals))};
  const KeyPath typed = KeyPath::parse(origin.key);
  KeyPath path{trim(typed.section), trim(typed.title), trim(typed.name)};
  if (!path.section.empty())
    path.section = known_section(path.section, origin);
  if (equals == std::string::npos || path.name.empty() || (!path.title.empty() && path.section != boundary_section))
    origin.refuse("this is not a setting. Write --set 'section/key=value', in quotes.");

  path.name = known_key(path, origin);
  const std::vector<std::string> titles =
      path.title.empty() ? std::vector<std::string>{""} : subsections_for(path.title, origin, statements);
  for (const std::string& title : titles) {
    origin.key = KeyPath{path.section, title, path.name}.text();
    statements.assignments.push_back({trim(text.substr(equals + 1)), origin});
  }
}

} // namespace emapr
