#pragma once

#include <cstddef>

/// Bounds on the input, far above real use. They keep reading it quick and small. doc/case-files.md lists them.
namespace emapr::limits {

constexpr std::size_t table_bytes = 16 << 20;
constexpr std::size_t table_rows = 1000000;

} // namespace emapr::limits
