#pragma once

#include <emapr/output/folder.h>

// What a folder tells of the run that wrote it. Both are collective.
namespace emapr {

/// Whether the folder has a summary.json of emapr's or, if that is lost, a checkpoint and a log of emapr's.
bool is_folder_of_a_run(const OutputFolder& folder);

/// The steps of the run in the folder, if its summary says that it is done.
std::optional<int> steps_when_done(const OutputFolder& folder);

} // namespace emapr
