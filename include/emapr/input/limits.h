#pragma once

#include <emapr/base/orders.h>

#include <cstddef>

/// Bounds on the input, far above real use. They keep reading it quick and small. doc/case-files.md lists them.
namespace emapr::limits {

constexpr std::size_t case_bytes = 1 << 20;
constexpr std::size_t constants = 1000;
constexpr std::size_t titled_subsections = 1000;
constexpr std::size_t title_bytes = 20000;
constexpr std::size_t list_entries = 10000;

constexpr std::size_t name_characters = 100;
constexpr std::size_t expression_characters = 19000;
constexpr std::size_t expression_nesting = 100;
constexpr std::size_t functions = 200;
/// Of an expression with the functions that it names, where equal parts count once.
constexpr std::size_t expression_operations = 20000;

/// With the temperature.
constexpr std::size_t scalars = 50;

constexpr std::size_t tag_files = 100;
/// Each halves a cell's height, and 20 leave a millionth.
constexpr int wall_layers = 20;
constexpr int mesh_pieces = 10000;

constexpr std::size_t probes = 10000;
constexpr std::size_t lines = 10000;
constexpr int line_points = 1000000;

constexpr int modes = 100;
constexpr std::size_t study_values = 1000;

constexpr std::size_t table_bytes = 16 << 20;
constexpr std::size_t table_rows = 1000000;

} // namespace emapr::limits
