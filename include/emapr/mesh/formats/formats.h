#pragma once

#include <emapr/mesh/building/build_mesh.h>

#include <filesystem>
#include <optional>
#include <string_view>

/// The mesh formats. An InputError from here continues the sentence "the mesh 'name' ".
namespace emapr {

/// Whether the first few kilobytes of a file are those of a format that parse_mesh reads.
bool is_mesh_format(std::string_view head);

/// From all bytes of a file in any of the formats below, and in any usual encoding. Needs neither MPI nor files.
RawMesh parse_mesh(std::string_view bytes);

/// Formats 2.x, 4.0 and 4.1, as text or binary.
bool is_gmsh(std::string_view head);
RawMesh parse_gmsh(std::string_view bytes);

/// The text format of .mesh files.
bool is_medit(std::string_view head);
RawMesh parse_medit(std::string_view text);

/// FreeFem's own .msh files, in 2D and 3D.
bool is_freefem(std::string_view head);
RawMesh parse_freefem(std::string_view text);

/// Runs the Gmsh script at `path`, whose contents are `bytes`, and meshes its geometry.
RawMesh mesh_geo(const std::filesystem::path& path, const std::string& bytes, const MeshIntent& intent);

/// The order of the cells, their size or 0, and how the walls are to fit.
std::vector<std::string> mesher_options(const MeshIntent& intent, double size);

/// What makes a Gmsh file of one in another format.
enum class Conversion {
  /// emapr-converter, which is on Python's libraries.
  mesh,
  /// emapr-mesher, which fills an STL file or a CAD model with cells.
  surface,
  cad
};

/// By the name or the first bytes of a file, or by what a folder holds.
std::optional<Conversion> conversion_for(const std::filesystem::path& path, std::string_view head);

/// What a file that has none seems to be and how to convert it, if its name or first bytes tell.
std::optional<std::string> advice_on_foreign_format(const std::filesystem::path& path, std::string_view head);

/// Throws the InputError for a file in none of these formats.
[[noreturn]] void refuse_format(const std::optional<std::string>& advice);

} // namespace emapr
