#include <emapr/output/cut_rows.h>

#include <cerrno>
#include <charconv>
#include <fstream>

namespace emapr {

int cut_rows_after(const std::filesystem::path& path, int last_step) {
  if (!std::filesystem::exists(path))
    return -1;
  std::ifstream file(path, std::ios::binary);
  std::uintmax_t position = 0;
  std::uintmax_t kept = 0;
  int kept_step = -1;
  // A line without its end is what a killed run was writing.
  for (std::string line; std::getline(file, line) && !file.eof();) {
    position += line.size() + 1;
    int step = 0;
    if (std::from_chars(line.data(), line.data() + line.size(), step).ec != std::errc())
      continue;
    if (step > last_step)
      break;
    kept = position;
    kept_step = step;
  }
  if (!file.is_open() || file.bad())
    throw std::filesystem::filesystem_error("", path, {errno, std::generic_category()});
  std::filesystem::resize_file(path, kept);
  return kept_step;
}

} // namespace emapr
