#include "history.h"

#include <emapr/base/error.h>
#include <emapr/base/memory.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/input/tables/table_cells.h>
#include <emapr/input/text/file_bytes.h>
#include <emapr/output/folder.h>
#include <emapr/output/saved_table.h>

#include <limits>

namespace emapr {

void append_to_history(const Row& row, History& history) {
  constexpr double empty = std::numeric_limits<double>::quiet_NaN();
  const std::size_t n_before = history.empty() ? 0 : history.begin()->second.size();
  for (const auto& [column, value] : row) {
    Vector& values = history[column];
    values.resize(n_before, empty);
    values.push_back(value.value_or(empty));
  }
  for (auto& column : history)
    column.second.resize(n_before + 1, empty);
}

History read_history(const std::filesystem::path& folder, MPI_Comm comm, Log& log) {
  constexpr double memory_per_byte = 8;
  const std::filesystem::path path = folder / OutputFolder::statistics;
  const double limit =
      std::min<double>(available_memory(comm) / mpi::size(comm) / memory_per_byte, std::numeric_limits<int>::max());
  std::string bytes;
  agree_on_errors(comm, [&] {
    if (mpi::rank(comm) == 0)
      bytes = read_file_bytes(path, static_cast<std::size_t>(limit), "the table", {path.string(), 0, false, ""});
    if (static_cast<double>(bytes.size()) > limit)
      throw InputError("'" + path.string() + "' is larger than the " + bytes_to_string(limit) +
                       " that a rank can read.");
  });
  mpi::broadcast(bytes, 0, comm);
  const SavedTable table = read_saved_table(std::move(bytes), {}, std::numeric_limits<int>::max());
  if (table.first_unread > 0)
    log.warning(format("'%s' cannot be read whole, first in line %zu.", path.c_str(), table.first_unread));

  Row row;
  for (const std::string& column : table.columns)
    row.push_back({csv_fields(column, ',').front(), {}});
  History history;
  for (const SavedTable::Line& line : table.lines) {
    const std::vector<std::string> fields = csv_fields(line.text, ',');
    for (std::size_t c = 0; c < row.size(); ++c) {
      const auto number = c < fields.size() ? cell_number(fields[c]) : std::nullopt;
      row[c].value = number ? std::optional(number->value) : std::nullopt;
    }
    append_to_history(row, history);
  }
  return history;
}

} // namespace emapr
