#include <emapr/output/earlier_run.h>

#include <emapr/base/mpi.h>
#include <emapr/checkpoint/listing.h>

#include <fstream>

namespace emapr {
namespace {

/// Looks at the start of the file only.
bool mentions(const std::filesystem::path& path, const std::string& words) {
  std::string text(1 << 16, '\0');
  std::ifstream(path, std::ios::binary).read(text.data(), static_cast<std::streamsize>(text.size()));
  return text.find(words) != std::string::npos;
}

} // namespace

bool is_folder_of_a_run(const OutputFolder& folder) {
  const bool has_checkpoint = !checkpoint_steps(folder.path(), folder.comm()).empty();
  return mpi::any(mpi::rank(folder.comm()) == 0 &&
                      (mentions(folder.path() / OutputFolder::summary, R"("shrunken_unknowns")") ||
                       (has_checkpoint && mentions(folder.path() / OutputFolder::log, " after shrinking"))),
                  folder.comm());
}

std::optional<int> steps_when_done(const OutputFolder& folder) {
  bool is_done = false;
  int steps = -1;
  if (mpi::rank(folder.comm()) == 0) {
    std::ifstream file(folder.path() / OutputFolder::summary);
    // The members come in the order of write_summary, and within a text every quote has a backslash.
    for (std::string word; steps < 0 && file >> word;)
      if (word == R"("status":)")
        is_done = file >> word && word == R"("done",)";
      else if (word == R"("steps":)")
        file >> steps;
  }
  steps = static_cast<int>(mpi::max(is_done ? steps : -1, folder.comm()));
  return steps < 0 ? std::nullopt : std::optional(steps);
}

} // namespace emapr
