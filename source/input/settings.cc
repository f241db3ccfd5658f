#include <emapr/input/characters.h>
#include <emapr/input/encoding.h>
#include <emapr/input/keywords.h>
#include <emapr/input/spelling.h>
#include <emapr/input/statements.h>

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

/// The case's own spelling of a title, so that "Left,Right" changes the subsection "left, right".
std::string title_in_case(const std::string& typed, const Statements& statements) {
  for (const BoundarySubsection& boundary : statements.boundaries)
    if (boundary.title == typed)
      return typed;
  for (const BoundarySubsection& boundary : statements.boundaries)
    if (caseless(replace_all(boundary.title, " ", "")) == caseless(replace_all(typed, " ", "")))
      return boundary.title;
  return typed;
}

} // namespace

void add_setting(const std::string& setting, Statements& statements) {
  const std::string text = replace_all(replace_all(to_utf8(setting), "\r", " "), "\n", " ");
  const std::size_t equals = find_equals(text);
  Origin origin{statements.file, 0, true, trim(text.substr(0, equals))};
  const KeyPath typed = KeyPath::parse(origin.key);
  KeyPath path{trim(typed.section), trim(typed.title), trim(typed.name)};
  if (!path.section.empty())
    path.section = known_section(path.section, origin);
  if (equals == std::string::npos || path.name.empty() || (!path.title.empty() && path.section != boundary_section))
    origin.refuse("this is not a setting. Write --set 'section/key=value', in quotes.");

  path.name = known_key(path, origin);
  if (!path.title.empty()) {
    path.title = title_in_case(path.title, statements);
    statements.add_boundary(path.title, origin);
  }
  origin.key = path.text();
  statements.assignments.push_back({trim(text.substr(equals + 1)), origin});
}

} // namespace emapr
