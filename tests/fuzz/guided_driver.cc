#include "fuzz.h"

#include <filesystem>
#include <fstream>

/// Puts the seeds into the corpus before libFuzzer reads it.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerInitialize(int*, char***) {
  if (const char* corpus = std::getenv("EMAPR_FUZZ_CORPUS")) {
    int number = 0;
    for (const std::string& seed : emapr::fuzz::seeds())
      std::ofstream(std::filesystem::path(corpus) / ("seed-" + std::to_string(++number)), std::ios::binary) << seed;
  }
  return 0;
}
