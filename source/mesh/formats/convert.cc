#include <emapr/mesh/formats/convert.h>

#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/input/text/encoding.h>
#include <emapr/mesh/scripts/mesher.h>

#include <boost/container_hash/hash.hpp>

#include <csignal>
#include <cstring>
#include <fstream>

namespace emapr {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t fingerprint_size = 16;

/// The program's arguments. Those of the mesher leave out the file's place, so that a case may move.
std::vector<std::string> options_for(const MeshSettings& settings, Conversion conversion, const MeshIntent& intent) {
  if (conversion != Conversion::mesh)
    return mesher_options(intent, settings.size);
  std::vector<std::string> files{fs::absolute(settings.file)};
  for (const fs::path& file : settings.tag_files)
    files.push_back(fs::absolute(file));
  return files;
}

std::string fingerprint(std::string_view converted, const std::vector<std::string>& options,
                        const std::vector<std::string>& sources) {
  std::size_t sum = boost::hash_range(options.begin(), options.end());
  boost::hash_combine(sum, std::hash<std::string_view>()(converted));
  std::string block(1 << 20, '\0');
  for (const std::string& source : sources) {
    if (std::error_code ignored; !fs::is_regular_file(source, ignored))
      continue;
    for (std::ifstream file(source, std::ios::binary); file.good();) {
      file.read(block.data(), static_cast<std::streamsize>(block.size()));
      boost::hash_combine(sum, std::hash<std::string_view>()(std::string_view(block.data(), file.gcount())));
    }
  }
  return format("%016zx", sum);
}

std::string run_conversion(const fs::path& file, Conversion conversion, const std::vector<std::string>& options) {
  try {
    if (conversion == Conversion::mesh)
      return run_converter(options);
    return run_mesher(conversion == Conversion::cad ? "cad" : "surface", fs::absolute(file), options);
  } catch (const MesherFailure& failure) {
    const char* library = conversion == Conversion::mesh ? "the library that reads it" : "Gmsh";
    if (failure.signal == SIGKILL)
      throw InputError(format("got %s killed, most likely for lack of memory. Use a coarser mesh.", library));
    throw InputError(format("made %s crash (%s), and is most likely damaged. Export it again.", library,
                            failure.signal == 0 ? "it gave no answer" : strsignal(failure.signal)));
  } catch (const InputError& error) {
    throw InputError(to_utf8(error.what()));
  }
}

} // namespace

RawMesh convert_mesh(const MeshSettings& settings, Conversion conversion, const MeshIntent& intent, std::string& copy) {
  const std::vector<std::string> options = options_for(settings, conversion, intent);
  const auto sources = [&](const RawMesh& raw) {
    return conversion == Conversion::mesh ? raw.sources : std::vector<std::string>{settings.file};
  };
  if (copy.size() > fingerprint_size) {
    const std::string_view converted(copy.data(), copy.size() - fingerprint_size);
    try {
      if (RawMesh raw = parse_gmsh(converted);
          copy.substr(converted.size()) == fingerprint(converted, options, sources(raw)))
        return raw;
    } catch (const InputError&) {
      // A damaged copy is made anew.
      copy.clear();
    }
  }
  copy = run_conversion(settings.file, conversion, options);
  RawMesh raw = parse_gmsh(copy);
  copy += fingerprint(copy, options, sources(raw));
  return raw;
}

} // namespace emapr
