// Gmsh's reader takes a truncated file for a whole one, whose missing facets would then pass for an opening.

#include "surface.h"

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <sstream>

namespace emapr::mesher {
namespace {

constexpr std::size_t stl_header_size = 84, stl_facet_size = 50;

void add_last_facet(Surface& surface, int group) {
  const int end = surface.points.size();
  surface.facets.push_back({{end - 3, end - 2, end - 1}, group});
}

std::size_t announced_facets(const std::string& bytes) {
  std::uint32_t count = 0;
  if (bytes.size() >= stl_header_size)
    std::memcpy(&count, &bytes[stl_header_size - sizeof count], sizeof count);
  return count;
}

Surface read_binary_stl(const std::string& bytes) {
  const std::size_t count = announced_facets(bytes);
  if (bytes.size() < stl_header_size)
    throw InputError("is too short for an STL file. Export it again.");
  if (const std::size_t found = (bytes.size() - stl_header_size) / stl_facet_size; found != count)
    throw InputError("is truncated or damaged: as a binary STL file it announces " + counted(count, "facet") +
                     ", but holds " + std::to_string(found) + ". Export it again.");
  Surface surface;
  for (std::size_t facet = 0; facet < count; ++facet) {
    // The normal comes first.
    std::array<float, 12> numbers{};
    std::memcpy(numbers.data(), &bytes[stl_header_size + facet * stl_facet_size], sizeof numbers);
    for (int i = 3; i < 12; i += 3)
      surface.points.push_back({numbers[i], numbers[i + 1], numbers[i + 2]});
    add_last_facet(surface, 0);
  }
  return surface;
}

std::string rest_of_line(std::istream& words) {
  std::string rest;
  std::getline(words >> std::ws, rest);
  return rest.erase(rest.find_last_not_of(" \t") + 1);
}

Surface read_text_stl(std::string text) {
  if (text.find('\n') == std::string::npos)
    std::replace(text.begin(), text.end(), '\r', '\n');
  std::replace(text.begin(), text.end(), '\r', ' ');
  // Gmsh would write them into the names' quotes.
  std::replace(text.begin(), text.end(), '"', ' ');
  Surface surface;
  std::istringstream lines(text), words;
  int group = -1, number = 1;
  bool is_ended = false;
  for (std::string line, word; std::getline(lines, line); ++number) {
    words.clear();
    words.str(line);
    if (!(words >> word))
      continue;
    word = lower_case(word);
    const std::size_t n_loose = surface.points.size() - 3 * surface.facets.size();
    is_ended = word == "endsolid" || word == "end";
    bool is_valid = n_loose == 0;
    if (word == "solid")
      group = surface.group_named(rest_of_line(words));
    else if (word == "vertex") {
      Vector& point = surface.points.emplace_back();
      is_valid = words >> point.x >> point.y >> point.z && n_loose < 3 && group >= 0;
    } else if (word == "endloop") {
      is_valid = n_loose == 3;
      add_last_facet(surface, group);
    } else if (!is_ended && word != "facet" && word != "outer" && word != "endfacet" && word != "color")
      is_valid = false;
    if (!is_valid && !lines.eof())
      throw InputError("is damaged in line " + std::to_string(number) + ". Export it again.");
  }
  if (!is_ended || surface.points.size() != 3 * surface.facets.size())
    throw InputError("is truncated: it does not end in 'endsolid'. Export it again.");
  if (surface.names.size() == 1)
    surface.names.clear();
  return surface;
}

} // namespace

Surface read_stl(const std::string& bytes) {
  // A binary header may begin with 'solid' too. Text may begin with a byte order mark.
  const std::size_t start = std::min(bytes.find_first_not_of(" \t\r\n\xef\xbb\xbf"), bytes.size());
  const std::size_t end = bytes.find_last_not_of(std::string("\0\x1a", 2)) + 1;
  const bool is_text = lower_case(bytes.substr(start, 5)) == "solid" && bytes.find('\0') >= end;
  Surface surface = is_text ? read_text_stl(bytes.substr(start, end - start)) : read_binary_stl(bytes);
  if (surface.facets.empty())
    throw InputError("has no facets. Export it again.");
  for (std::size_t i = 0; i < surface.points.size(); ++i)
    if (!(norm(surface.points[i]) < 1e30))
      throw InputError("is damaged: facet " + std::to_string(i / 3 + 1) +
                       " has a coordinate that is not finite. Export it again.");
  return surface;
}

} // namespace emapr::mesher
