#pragma once

#include <functional>
#include <string>

namespace emapr {

/// The child ended without an answer.
struct ChildFailure {
  /// The signal that ended it, or 0 if it called exit().
  int signal = 0;
};

/// Runs `work` in a silent copy of this process, where a library may crash, call exit() or leave global state behind.
/// Returns its result, throws its InputError, or throws a ChildFailure. `work` must not use MPI.
std::string run_in_child(const std::function<std::string()>& work);

} // namespace emapr
