#include <emapr/mesh/read_mesh.h>

#include <emapr/base/error.h>
#include <emapr/base/text.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <numeric>

namespace emapr {
namespace {

struct MeshFormat {
  const char* name;
  std::optional<RawMesh> (*read)(const std::filesystem::path& path, const std::string& head);
};

constexpr std::array mesh_formats{
    MeshFormat{"Gmsh .msh (2.x, 4.0 or 4.1)", read_gmsh},
};

struct ForeignFormat {
  const char* extension;
  const char* advice;
};

constexpr std::array foreign_formats{
    ForeignFormat{".geo", "It seems to be a Gmsh script: mesh it with 'gmsh -2' or 'gmsh -3'."},
    ForeignFormat{".msh", "FreeFem, Fluent and Gmsh 1 use this extension too: export it in one of Gmsh's formats."},
    ForeignFormat{".vol", "It seems to be from Netgen: export it there as 'Gmsh2 Format'."},
    ForeignFormat{".gz", "It seems to be compressed: unpack it with gunzip."},
};

std::string advice_on_format(const std::filesystem::path& path) {
  for (const ForeignFormat& foreign : foreign_formats)
    if (path.extension() == foreign.extension)
      return foreign.advice;
  return "Convert it with Gmsh ('gmsh FILE -save -o new.msh') or with meshio.";
}

std::string read_head(const std::filesystem::path& path) {
  std::error_code error;
  const auto status = std::filesystem::status(path, error);
  if (status.type() == std::filesystem::file_type::not_found)
    throw InputError("does not exist. Check its path, which starts from the folder of the case file.");
  if (!error && !std::filesystem::is_regular_file(status))
    throw InputError("is a folder or a device. Give the path of a mesh file.");
  std::ifstream file(path, std::ios::binary);
  if (!file)
    throw InputError(format("cannot be opened: %s. Check its path and permissions.", std::strerror(errno)));

  std::string head(4096, '\0');
  file.read(head.data(), static_cast<std::streamsize>(head.size()));
  head.resize(file.gcount());
  if (head.empty())
    throw InputError("is empty. Export or copy it again.");
  return head;
}

RawMesh read_any_format(const std::filesystem::path& path) {
  const std::string head = read_head(path);
  std::vector<std::string> names;
  for (const MeshFormat& candidate : mesh_formats) {
    if (auto raw = candidate.read(path, head))
      return std::move(*raw);
    names.emplace_back(candidate.name);
  }
  throw InputError("is not in a format that emapr reads: " + join(names, ", ") + ". " + advice_on_format(path));
}

} // namespace

Mesh read_mesh(const std::filesystem::path& path) {
  const std::string subject = "the mesh '" + path.string() + "' ";
  try {
    const RawMesh raw = read_any_format(path);
    Mesh mesh = build_cells(raw);
    find_boundaries(raw, mesh);
    // The ids of unused nodes would leave gaps.
    std::iota(mesh.vertex_ids.begin(), mesh.vertex_ids.end(), 0);
    return mesh;
  } catch (const InputError& error) {
    throw InputError(subject + error.what());
  } catch (const std::bad_alloc&) {
    throw InputError(subject + "does not fit in the memory of one rank. Use a coarser one with 'mesh/refinements'.");
  }
}

} // namespace emapr
