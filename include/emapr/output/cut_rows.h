#pragma once

#include <filesystem>

namespace emapr {

/// Cuts a CSV file whose rows begin with their step, after the last whole row of a step up to `last_step`. Returns
/// that row's step, or −1 if there is none. On one rank; throws a std::filesystem::filesystem_error.
int cut_rows_after(const std::filesystem::path& path, int last_step);

} // namespace emapr
