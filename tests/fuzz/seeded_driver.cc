// Runs a fuzz target without libFuzzer, on the same mutations of its seeds every time.
//
// Usage: fuzz_NAME COUNT    runs that many inputs, and leaves the one that fails in fuzz_NAME.input
//        fuzz_NAME FILE     runs that file

#include "fuzz.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

namespace emapr::fuzz {
namespace {

class Mutator {
public:
  std::string next() {
    std::string bytes = any_of(seeds_);
    for (std::size_t count = 1 + below(3); count > 0; --count)
      mutate(bytes);
    return bytes;
  }

private:
  /// The standard distributions differ between libraries.
  std::size_t below(std::size_t bound) { return random_() % bound; }

  template <typename Items>
  const typename Items::value_type& any_of(const Items& items) {
    return items[below(items.size())];
  }

  std::string any_piece() {
    const std::string& seed = any_of(seeds_);
    const std::size_t begin = below(seed.size());
    return seed.substr(begin, 1 + below(40));
  }

  void mutate(std::string& bytes) {
    // clang-format off
    static constexpr std::array words{
        "0", "1", "-1", "2147483647", "4294967296", "99999999999999999999", "1e308", "1e-320", "nan", "inf",
        " ", "\t", "\n", "\r", "\\\n", ",", ";", ".", "\"", "#", "=", "/", "(", ")",
        "\u00A0", "\u00B2", "\u2212", "\uFEFF", "\xFF\xFE", "\xE0\x80", "\xF4\x90\x80\x80"};
    // clang-format on
    const std::size_t at = below(bytes.size() + 1);
    const std::size_t kind = below(16);
    if (kind == 0) {
      bytes.resize(at);
    } else if (kind == 1) {
      const std::string piece = bytes.substr(at, 1 + below(8));
      for (std::size_t count = below(200); count > 0; --count)
        bytes.insert(at, piece);
    } else if (kind < 5) {
      bytes.erase(at, 1 + below(8));
    } else if (kind < 7) {
      bytes.replace(at, 1, 1, static_cast<char>(below(256)));
    } else if (kind < 9) {
      bytes.insert(at, any_piece());
    } else if (kind < 12) {
      bytes.insert(at, any_of(words));
    } else {
      replace_number(bytes, at, words[below(10)]);
    }
  }

  static void replace_number(std::string& bytes, std::size_t from, const char* number) {
    const std::size_t begin = std::min(bytes.find_first_of("0123456789", from), bytes.size());
    bytes.replace(begin, bytes.find_first_not_of("0123456789.", begin) - begin, number);
  }

  std::vector<std::string> seeds_ = seeds();
  std::mt19937 random_{1};
};

void run(const std::string& bytes) {
  // A block of the exact size lets the sanitizer see a read past the end.
  const std::vector<std::uint8_t> block(bytes.begin(), bytes.end());
  LLVMFuzzerTestOneInput(block.data(), block.size());
}

void run_mutations(long count, const std::filesystem::path& copy) {
  for (const std::string& seed : seeds()) {
    const long before = n_accepted;
    run(seed);
    require(n_accepted > before, "every seed is valid", seed);
  }
  n_accepted = 0;
  Mutator mutator;
  for (long i = 0; i < count; ++i) {
    const std::string bytes = mutator.next();
    // Some file systems wait for the disk when a file is truncated.
    std::filesystem::remove(copy);
    std::ofstream(copy, std::ios::binary) << bytes;
    run(bytes);
  }
  std::filesystem::remove(copy);
  std::cout << count << " inputs: " << n_accepted << " accepted, and the others refused.\n";
}

} // namespace
} // namespace emapr::fuzz

int main(int argc, char** argv) {
  using namespace emapr::fuzz;
  require(argc == 2, "there is one argument, a number of inputs or a file");
  if (const std::ifstream file(argv[1], std::ios::binary); file) {
    std::ostringstream bytes;
    bytes << file.rdbuf();
    run(bytes.str());
  } else {
    require(std::atol(argv[1]) > 0, "the argument is a number of inputs or a file");
    run_mutations(std::atol(argv[1]), std::string(argv[0]) + ".input");
  }
}
