#pragma once

#include <emapr/emapr.h>
#include <emapr/statistics/statistic.h>

namespace emapr {

/// Throws an InputError for a bad or repeated name, or a missing function.
std::unique_ptr<Statistic> make_user_columns(const std::vector<Column>& columns, const Space& space);

} // namespace emapr
