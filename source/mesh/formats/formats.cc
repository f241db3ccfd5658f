#include <emapr/mesh/formats/formats.h>

#include <emapr/base/error.h>
#include <emapr/input/text/encoding.h>

#include <algorithm>

namespace emapr {
namespace {

struct MeshFormat {
  bool (*matches)(std::string_view head);
  RawMesh (*parse)(std::string_view bytes);
};

constexpr std::array mesh_formats{
    MeshFormat{is_gmsh, parse_gmsh},
    MeshFormat{is_medit, parse_medit},
    MeshFormat{is_freefem, parse_freefem},
};

bool begins_with(std::string_view bytes, std::string_view start) {
  return bytes.substr(0, start.size()) == start;
}

/// Only UTF-16 and UTF-32 are decoded, into `storage`: other files may have binary parts.
std::string_view narrow_bytes(std::string_view bytes, std::string& storage) {
  if (begins_with(bytes, "\xFF\xFE") || begins_with(bytes, "\xFE\xFF") ||
      bytes.substr(0, 2).find('\0') != std::string_view::npos) {
    storage = to_utf8(std::string(bytes));
    return storage;
  }
  while (begins_with(bytes, "\xEF\xBB\xBF"))
    bytes.remove_prefix(3);
  return bytes;
}

} // namespace

bool is_mesh_format(std::string_view head) {
  std::string storage;
  head = narrow_bytes(head, storage);
  return std::any_of(mesh_formats.begin(), mesh_formats.end(),
                     [&](const MeshFormat& candidate) { return candidate.matches(head); });
}

RawMesh parse_mesh(std::string_view bytes) {
  std::string storage;
  bytes = narrow_bytes(bytes, storage);
  for (const MeshFormat& candidate : mesh_formats)
    if (candidate.matches(bytes))
      return candidate.parse(bytes);
  refuse_format(std::nullopt);
}

void refuse_format(const std::optional<std::string>& advice) {
  throw InputError("is not in a format that emapr reads: Gmsh, Medit, FreeFem, VTK, SimVascular, OpenFOAM, XDMF, "
                   "DOLFIN, SU2, Exodus, MED, UNV, Netgen, Fluent, Abaqus, STL, STEP, IGES or BREP. " +
                   advice.value_or("Most of these need their usual ending. Export it as one of them."));
}

} // namespace emapr
