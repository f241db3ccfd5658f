#pragma once

#include <mpi.h>

#include <functional>

namespace emapr {

/// Whether SIGTERM stays pending, for this thread and those that it starts.
void hold_termination(bool holds);

/// From now on SIGUSR1 asks the run to stop. Call it first of all, since a queue may send it at any moment. SIGINT and
/// SIGTERM end the process, even process 1 of a container.
void catch_stop_request();

/// From now on SIGTERM and the first SIGINT do so too. A closed pipe, or a limit on file size, only fails the write.
void catch_interrupts();

/// While it lives, this function asks for a stop too, by returning true. It may be empty, and must outlive this.
class StopRequests {
public:
  explicit StopRequests(const std::function<bool()>& asks);
  ~StopRequests();
  StopRequests(const StopRequests&) = delete;
  StopRequests& operator=(const StopRequests&) = delete;

private:
  const std::function<bool()>* outer_;
};

/// Whether any rank was asked.
bool is_interrupted(MPI_Comm comm);

} // namespace emapr
