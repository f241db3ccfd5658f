#pragma once

#include <mpi.h>

#include <functional>
#include <stdexcept>

namespace emapr {

/// An error that every rank throws, with the same message.
struct SharedError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Bad input, exit status 2.
struct InputError : SharedError {
  using SharedError::SharedError;
};

/// A run that cannot go on, exit status 1.
struct RunError : SharedError {
  using SharedError::SharedError;
};

/// Runs `work`, which does not communicate and may throw on some ranks only. If it throws one of the errors above
/// anywhere, every rank throws that of the lowest such rank.
void agree_on_errors(MPI_Comm comm, const std::function<void()>& work);

} // namespace emapr
