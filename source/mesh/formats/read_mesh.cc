#include <emapr/mesh/formats/read_mesh.h>

#include <emapr/base/error.h>
#include <emapr/base/memory.h>
#include <emapr/base/text.h>
#include <emapr/mesh/formats/convert.h>

#include <cerrno>
#include <cstring>
#include <fstream>

namespace emapr {
namespace {

constexpr std::size_t head_size = 1 << 16;
constexpr const char* advice_on_size = "Use a coarser one with 'mesh/refinements'.";

bool is_script(const std::filesystem::path& path) {
  return path.extension() == ".geo";
}

void require_regular_file(const std::filesystem::path& path) {
  std::error_code error;
  const auto status = std::filesystem::status(path, error);
  if (status.type() == std::filesystem::file_type::not_found)
    throw InputError("does not exist. Check its path, which in a case starts from the folder of the case file.");
  if (!error && !std::filesystem::is_regular_file(status))
    throw InputError("is a folder or a device. Give the path of a mesh file, of an OpenFOAM case, or of SimVascular's "
                     "mesh-complete.");
}

std::string first_bytes(const std::filesystem::path& path, std::size_t most) {
  std::string bytes(most, '\0');
  std::ifstream file(path, std::ios::binary);
  if (file)
    file.read(bytes.data(), static_cast<std::streamsize>(most));
  if (!file.is_open() || file.bad())
    throw InputError(format("cannot be read: %s. Check its path and permissions.", std::strerror(errno)));
  bytes.resize(file.gcount());
  return bytes;
}

std::string all_bytes(const std::filesystem::path& path) {
  // The cells and their sorted faces take at least this much, and solving on them takes far more.
  constexpr double memory_per_byte = 4;
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error)
    throw InputError("cannot be read: " + error.message() + ". Check its path and permissions.");
  const double needed = memory_per_byte * static_cast<double>(size);
  if (const double available = available_memory(MPI_COMM_SELF); needed > available)
    throw InputError("has " + bytes_to_string(static_cast<double>(size)) + ". Reading it takes about " +
                     bytes_to_string(needed) + " of memory on one rank, which has " + bytes_to_string(available) +
                     ". " + advice_on_size);
  return first_bytes(path, size);
}

/// Gmsh numbers the files of a partition from 1, and the first may not show that there are others.
bool is_named_as_first_part(const std::filesystem::path& path) {
  const auto ends_in = [](const std::string& name, std::string_view ending) {
    return name.size() > ending.size() && name.substr(name.size() - ending.size()) == ending;
  };
  return ends_in(path.stem(), "_1") || ends_in(path.filename(), "_000001");
}

void refuse_idle_keys(const MeshSettings& settings, const std::optional<Conversion>& conversion) {
  if (!settings.tag_files.empty() && conversion != Conversion::mesh)
    throw InputError("takes no 'mesh/tag files', which belong to XDMF and DOLFIN's XML. Remove that key.");
  if (settings.size > 0 && conversion.value_or(Conversion::mesh) == Conversion::mesh)
    throw InputError("takes no 'mesh/size', which belongs to STL and CAD files. Remove that key, and use "
                     "'mesh/refinements', or Mesh.MeshSizeMax in a script.");
}

RawMesh read_any_format(const MeshSettings& settings, const MeshIntent& intent, std::string& copy) {
  if (settings.bytes) {
    refuse_idle_keys(settings, std::nullopt);
    copy.clear();
    return parse_mesh(*settings.bytes);
  }
  const std::filesystem::path& path = settings.file;
  std::string head;
  // OpenFOAM's mesh is a folder, and ParaView's name for it an empty file.
  if (std::error_code ignored; !(std::filesystem::is_directory(path, ignored) && conversion_for(path, ""))) {
    require_regular_file(path);
    head = first_bytes(path, head_size);
    if (head.empty() && path.extension() != ".foam")
      throw InputError("is empty. Export or copy it again.");
  }
  const bool is_own = is_mesh_format(head) || is_script(path);
  std::optional<Conversion> conversion;
  if (!is_own)
    conversion = conversion_for(path, head);
  if (!is_own && !conversion)
    refuse_format(advice_on_foreign_format(path, head));
  refuse_idle_keys(settings, conversion);
  if (conversion)
    return convert_mesh(settings, *conversion, intent, copy);
  copy.clear();
  RawMesh raw = is_mesh_format(head) ? parse_mesh(all_bytes(path)) : mesh_geo(path, all_bytes(path), intent);
  raw.is_part = raw.is_part || (raw.partition == 1 && is_named_as_first_part(path));
  return raw;
}

} // namespace

Mesh read_mesh(const MeshSettings& settings, const MeshIntent& intent, MeshReport& report) {
  const auto refusal = [&](const std::string& cause) {
    const std::string sentence =
        (settings.bytes ? "the given mesh " : "the mesh '" + settings.file.string() + "' ") + cause;
    return InputError(settings.origin.key.empty() ? sentence : settings.origin.message(sentence));
  };
  try {
    return build_mesh(read_any_format(settings, intent, report.copy), intent, report);
  } catch (const CaseMismatch&) {
    throw;
  } catch (const InputError& error) {
    throw refusal(error.what());
  } catch (const std::bad_alloc&) {
    throw refusal(std::string("does not fit in the memory of one rank. ") + advice_on_size);
  }
}

bool looks_like_mesh(const std::filesystem::path& path) {
  if (path.extension() == ".prm")
    return false;
  std::string head;
  try {
    // Reading from a pipe would take the bytes away from the reader of the case.
    require_regular_file(path);
    head = first_bytes(path, head_size);
  } catch (const InputError&) {
    head.clear();
  }
  return is_script(path) || is_mesh_format(head) || conversion_for(path, head) || advice_on_foreign_format(path, head);
}

} // namespace emapr
