#pragma once

#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

/// Each target defines this function and emapr::fuzz::seeds. Its parser must accept the bytes or throw an InputError.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace emapr::fuzz {

/// Valid inputs, from which the mutations start.
std::vector<std::string> seeds();

/// How many inputs the target's parser took. Mutations of seeds that it refuses would test little.
inline long n_accepted = 0;

inline void require(bool holds, const char* property, const std::string& details = "") {
  if (holds)
    return;
  std::cerr << "It does not hold that " << property << ".\n" << details << std::endl;
  std::abort();
}

} // namespace emapr::fuzz
