#pragma once

#include <emapr/base/log.h>
#include <emapr/emapr.h>
#include <emapr/statistics/statistic.h>

namespace emapr {

/// All columns keep the same length, whichever the row has.
void append_to_history(const Row& row, History& history);

/// Collective. From a folder's statistics.csv, as any program may have saved it. It warns of what it cannot read, and
/// throws an InputError if there is no such file.
History read_history(const std::filesystem::path& folder, MPI_Comm comm, Log& log);

} // namespace emapr
