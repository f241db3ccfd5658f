#include <emapr/base/interrupt.h>
#include <emapr/base/mpi.h>

#include <csignal>

namespace emapr {
namespace {

volatile std::sig_atomic_t was_signalled = 0;

void note_signal(int number) {
  was_signalled = 1;
  // The others often come twice, from a queue and from mpirun.
  if (number == SIGINT)
    std::signal(number, SIG_DFL);
}

} // namespace

void hold_termination(bool holds) {
  sigset_t termination;
  sigemptyset(&termination);
  sigaddset(&termination, SIGTERM);
  pthread_sigmask(holds ? SIG_BLOCK : SIG_UNBLOCK, &termination, nullptr);
}

void catch_stop_request() {
  std::signal(SIGUSR1, note_signal);
}

void catch_interrupts() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGINT, note_signal);
  // METIS takes SIGTERM for its own errors while it orders a matrix, and leaves a handler that works only once.
  hold_termination(true);
  std::signal(SIGTERM, note_signal);
}

bool is_interrupted(MPI_Comm comm) {
  sigset_t pending;
  sigpending(&pending);
  return mpi::any(was_signalled != 0 || sigismember(&pending, SIGTERM) == 1, comm);
}

} // namespace emapr
