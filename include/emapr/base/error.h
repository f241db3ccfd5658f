#pragma once

#include <mpi.h>

#include <functional>
#include <stdexcept>

namespace emapr {

/// Bad input, exit status 2. Every rank throws it, with the same message.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A run that cannot go on, exit status 1. Every rank throws it, with the same message.
struct RunError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Runs `work`, which does not communicate and may throw on some ranks only. If it throws one of the errors above
/// anywhere, every rank throws that of the lowest such rank.
void agree_on_errors(MPI_Comm comm, const std::function<void()>& work);

} // namespace emapr
