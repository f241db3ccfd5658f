#pragma once

#include <mpi.h>

#include <stdexcept>

namespace emapr {

/// A copy, so that the run's messages never meet the program's.
class PrivateCommunicator {
public:
  explicit PrivateCommunicator(MPI_Comm comm) {
    int has_started = 0;
    MPI_Initialized(&has_started);
    int has_ended = 0;
    MPI_Finalized(&has_ended);
    if (has_started == 0 || has_ended != 0)
      throw std::logic_error("MPI is not running. Make an emapr::Session that outlives every emapr::Run.");
    MPI_Comm_dup(comm, &comm_);
    // No call checks its status, and the copy of one of mpi4py's communicators would return errors.
    MPI_Comm_set_errhandler(comm_, MPI_ERRORS_ARE_FATAL);
  }
  /// A copied Flow may outlive MPI.
  ~PrivateCommunicator() {
    int has_ended = 0;
    MPI_Finalized(&has_ended);
    if (has_ended == 0)
      MPI_Comm_free(&comm_);
  }
  PrivateCommunicator(const PrivateCommunicator&) = delete;
  PrivateCommunicator& operator=(const PrivateCommunicator&) = delete;

  MPI_Comm get() const { return comm_; }

private:
  MPI_Comm comm_ = MPI_COMM_NULL;
};

} // namespace emapr
