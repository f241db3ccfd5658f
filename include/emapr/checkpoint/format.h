#pragma once

#include <emapr/base/error.h>
#include <emapr/base/vector.h>
#include <emapr/element/sizes.h>

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

// The bytes of a checkpoint file, which doc/file-formats.md lays out. Nothing here communicates.
namespace emapr {

/// A new section needs no new version. A new meaning for an old section does.
constexpr std::uint64_t checkpoint_version = 1;

/// A file that is no longer what was written. The message gives the cause alone.
struct DamagedCheckpoint : InputError {
  using InputError::InputError;
};

/// The same count of numbers for each cell.
struct CellSection {
  int width = 0;
  /// The sum of cell_checksum over all cells.
  std::uint64_t checksum = 0;
  /// Those of this rank's block of cells: see CellBlocks.
  Vector values = {};
};

/// Named sections of three kinds. Every rank has all texts and numbers.
struct Checkpoint {
  std::int64_t n_cells = 0;
  int dim = 2;
  int order = 1;
  bool is_split = false;
  std::map<std::string, std::string> texts;
  std::map<std::string, Vector> numbers;
  std::map<std::string, CellSection> cells;

  ElementSizes sizes() const { return {dim, order, is_split}; }
  bool holds(const std::string& name) const { return texts.count(name) + numbers.count(name) + cells.count(name) > 0; }
  /// Throws a DamagedCheckpoint unless the section is there and has this width.
  const Vector& cell_values(const std::string& name, int width) const;
};

/// All that comes before the values of the cell sections, which follow in the order of their names.
std::string encode_header(const Checkpoint& checkpoint);

/// The first bytes of a file tell how long its header is.
constexpr std::size_t preamble_size = 32;
/// Throws a DamagedCheckpoint.
std::size_t header_size(std::string_view preamble, std::uint64_t file_size);
/// Leaves the cell sections without values. Throws a DamagedCheckpoint, or an InputError for a later version.
Checkpoint decode_header(std::string_view header, std::uint64_t file_size);

/// CRC-64/XZ
std::uint64_t checksum(std::string_view bytes);
/// The sum over some cells of the checksum of each one's number and values. So any ranks can share the work.
std::uint64_t cell_checksum(std::int64_t first_cell, const CellSection& section);

/// A view of the values in this machine's byte order.
inline std::string_view bytes_of(const Vector& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)};
}

} // namespace emapr
