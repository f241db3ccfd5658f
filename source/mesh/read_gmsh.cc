#include <emapr/mesh/read_mesh.h>

#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/mesh/gmsh_model.h>

#include <gmsh.h>

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>
#include <string_view>

namespace emapr {
namespace {

/// A file in memory. Gmsh chooses its reader by a file's extension, and runs a neighbouring FILE.opt as a script; this
/// file has neither, and holds just the bytes that were checked.
class NamelessFile {
public:
  explicit NamelessFile(std::string_view contents) : descriptor_(memfd_create("mesh", MFD_CLOEXEC)) {
    while (!contents.empty()) {
      const ssize_t written = descriptor_ < 0 ? -1 : write(descriptor_, contents.data(), contents.size());
      if (written < 0) {
        const std::string cause = std::strerror(errno);
        close(descriptor_);
        throw InputError("cannot be copied into memory: " + cause + ". Check the limits that 'ulimit -a' shows.");
      }
      contents.remove_prefix(written);
    }
  }
  ~NamelessFile() { close(descriptor_); }
  NamelessFile(const NamelessFile&) = delete;
  NamelessFile& operator=(const NamelessFile&) = delete;

  std::string path() const { return format("/proc/self/fd/%d", descriptor_); }

private:
  int descriptor_;
};

/// Only white space, a byte-order mark or comments may come before the header.
std::size_t find_gmsh_header(const std::string& head) {
  const std::size_t start = head.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
  const auto starts_with = [&](const std::string& word) {
    return start != std::string::npos && head.compare(start, word.size(), word) == 0;
  };
  return starts_with("$MeshFormat") || starts_with("$Comments") ? head.find("$MeshFormat") : std::string::npos;
}

double read_gmsh_version(const std::string& from_header) {
  std::string keyword;
  double number = 0;
  int is_binary = 0;
  if (!(std::istringstream(from_header) >> keyword >> number >> is_binary))
    throw InputError("is truncated or damaged in its header. Export or copy it again.");
  if (!(number >= 2 && number < 3) && number != 4 && number != 4.1)
    throw InputError("is not of Gmsh's format 2.x, 4.0 or 4.1. Save it again with 'gmsh FILE -save -format msh41'.");
  if (number == 4 && is_binary != 0)
    throw InputError("has the binary format 4.0, which only Gmsh 4.0 reads. Save it there as text, or mesh it again "
                     "with a later Gmsh.");
  return number;
}

/// From the header to the data for post-processing, which are of no use here and could fail to load.
std::string read_mesh_sections(const std::filesystem::path& path, const std::string& head, std::size_t header) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  const auto head_size = static_cast<std::streamoff>(head.size());
  const std::streamoff rest_size = std::max<std::streamoff>(file.tellg() - head_size, 0);
  std::string text = head.substr(header);
  text.resize(text.size() + rest_size);
  file.seekg(head_size).read(text.data() + text.size() - rest_size, rest_size);

  const std::size_t elements_end = text.find("$EndElements");
  if (elements_end == std::string::npos)
    throw InputError("is truncated: it ends before $EndElements. Export or copy it again.");
  for (const char* section : {"\n$NodeData", "\n$ElementData", "\n$ElementNodeData", "\n$InterpolationScheme"})
    if (const std::size_t start = text.find(section, elements_end); start != std::string::npos)
      text.resize(start + 1);
  return text;
}

} // namespace

std::optional<RawMesh> read_gmsh(const std::filesystem::path& path, const std::string& head) {
  // Gmsh runs a file without this header as a script.
  const std::size_t header = find_gmsh_header(head);
  if (header == std::string::npos)
    return std::nullopt;

  // In format 2 each element has its own group, but Gmsh would give it all groups of its entity, and converters put
  // every face in one entity. So the groups are read as the entities.
  const bool groups_as_entities = read_gmsh_version(head.substr(header)) < 3;
  const NamelessFile file(read_mesh_sections(path, head, header));
  const auto load = [&] {
    gmsh::option::setNumber("Mesh.SwitchElementTags", groups_as_entities ? 1 : 0);
    gmsh::option::setNumber("Mesh.PartitionConvertMsh2", 0);
    gmsh::merge(file.path());
  };
  return load_gmsh_model(load, groups_as_entities ? GmshTags::entities : GmshTags::physical_groups);
}

} // namespace emapr
