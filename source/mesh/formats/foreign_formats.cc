#include <emapr/mesh/formats/formats.h>

#include <emapr/base/text.h>
#include <emapr/input/text/spelling.h>

namespace emapr {
namespace {

/// How a format is told.
struct FormatSigns {
  /// Each with a space before and after it.
  std::string_view endings;
  /// How its files begin, if they all do alike.
  std::string_view start = {};

  bool begins(std::string_view head) const { return !start.empty() && head.substr(0, start.size()) == start; }
  bool ends(const std::string& ending) const { return endings.find(' ' + ending + ' ') != std::string_view::npos; }
};

constexpr std::array<std::pair<FormatSigns, Conversion>, 5> conversions{{
    {{" .vtu .vtk .foam .xdmf .xmf .xml .xml.gz .su2 .e .exo .ex2 .exii .g .gen .med .unv .inp ", "# vtk"},
     Conversion::mesh},
    {{" .vol .vol.gz ", "mesh3d"}, Conversion::mesh},
    {{" .cas .cas.gz .msh.gz "}, Conversion::mesh},
    {{" .stl "}, Conversion::surface},
    {{" .step .stp .iges .igs .brep "}, Conversion::cad},
}};

struct ForeignFormat {
  FormatSigns signs;
  const char* kind;
  const char* advice;
};

constexpr const char* by_gmsh = "Convert it with 'gmsh FILE -save -o new.msh'";
constexpr const char* by_meshio = "Convert it with 'meshio convert FILE new.vtu'. That loses the names of its "
                                  "boundaries, and 'emapr new.vtu' lists the numbers that take their place";

constexpr std::array foreign_formats{
    ForeignFormat{{" .gz ", "\x1F\x8B"}, "compressed", "Unpack it with gunzip"},
    ForeignFormat{{" .zip .bz2 .xz .zst .7z .tar .tgz ", "PK\x03\x04"}, "an archive", "Unpack it"},
    ForeignFormat{{"", "version https://git-lfs"}, "a Git LFS pointer", "Fetch the mesh with 'git lfs pull'"},
    ForeignFormat{{"", "<!DOCTYPE html"}, "a web page", "Download the raw file instead"},
    ForeignFormat{{"", "$NOD"}, "in Gmsh's format 1", by_gmsh},
    ForeignFormat{{" .meshb "}, "a binary Medit file", "Convert it with 'meshio convert FILE new.mesh'"},
    ForeignFormat{{"", "MFEM "}, "from MFEM", "Save it there as VTK. That loses the tags of its boundaries"},
    ForeignFormat{{" .ply .obj .off .vtp "},
                  "a surface without cells",
                  "Save it as STL, with ParaView or 'meshio convert FILE new.stl'. That loses its names"},
    ForeignFormat{{" .stl ", "solid "}, "an STL file", "Give it a name that ends in .stl"},
    ForeignFormat{{" .step .stp ", "ISO-10303"}, "a STEP file", "Give it a name that ends in .step"},
    ForeignFormat{{" .bdf .nas "},
                  "a Nastran file",
                  "Convert it with 'gmsh FILE -save -o new.msh'. That loses its names, and keeps its numbers"},
    ForeignFormat{{" .cgns "},
                  "a CGNS file",
                  "Convert it with 'gmsh FILE -save -o new.msh', with a Gmsh from gmsh.info: Debian's reads no CGNS"},
    ForeignFormat{{" .h5 "}, "an HDF5 file", "Name its .xdmf file. Fluent can write a .cas file in its legacy format"},
    ForeignFormat{{" .ele .node .ugrid "}, "a mesh that meshio reads", by_meshio},
    ForeignFormat{
        {" .geo .geo_unrolled "}, "a Gmsh script", "To have it run, give it a name that ends in .geo, in lower case"},
    ForeignFormat{{" .msh .mesh .msh2 .msh4 "},
                  "damaged at its start, or from another program",
                  "Export it again, or convert it with Gmsh or meshio. A Gmsh script needs a name that ends in .geo"},
};

bool holds_mesh(const std::filesystem::path& folder) {
  const std::array names{"owner",      "owner.gz",     "polyMesh", "constant/polyMesh", "mesh-complete.mesh.vtu",
                         "processor0", "mesh-surfaces"};
  std::error_code ignored;
  return std::any_of(names.begin(), names.end(),
                     [&](const char* name) { return std::filesystem::exists(folder / name, ignored); });
}

const ForeignFormat* foreign_by_start(std::string_view head) {
  const auto* found = std::find_if(foreign_formats.begin(), foreign_formats.end(),
                                   [&](const ForeignFormat& foreign) { return foreign.signs.begins(head); });
  return found == foreign_formats.end() ? nullptr : found;
}

} // namespace

std::optional<Conversion> conversion_for(const std::filesystem::path& path, std::string_view head) {
  if (std::error_code ignored; std::filesystem::is_directory(path, ignored))
    return holds_mesh(path) ? std::optional(Conversion::mesh) : std::nullopt;
  const std::string last = fold_case(path.extension());
  // Such as a web page, under the name of the mesh that it was to be.
  if (const ForeignFormat* foreign = foreign_by_start(head); foreign != nullptr && !foreign->signs.ends(last))
    return std::nullopt;
  const std::string ending = last == ".gz" ? fold_case(path.stem().extension()) + last : last;
  for (const auto& [signs, conversion] : conversions)
    if (signs.begins(head) || signs.ends(ending))
      return conversion;
  // Fluent's meshes share their ending with Gmsh's.
  const std::size_t first = head.find_first_not_of(" \r\n\t");
  return last == ".msh" && first < head.size() && head[first] == '(' ? std::optional(Conversion::mesh) : std::nullopt;
}

std::optional<std::string> advice_on_foreign_format(const std::filesystem::path& path, std::string_view head) {
  const ForeignFormat* found = foreign_by_start(head);
  for (const ForeignFormat& foreign : foreign_formats)
    if (found == nullptr && foreign.signs.ends(fold_case(path.extension())))
      found = &foreign;
  return found == nullptr ? std::nullopt : std::optional(format("It seems to be %s. %s.", found->kind, found->advice));
}

} // namespace emapr
