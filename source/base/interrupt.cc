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

void catch_stop_request() {
  std::signal(SIGUSR1, note_signal);
}

void catch_interrupts() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGINT, note_signal);
  std::signal(SIGTERM, note_signal);
}

bool is_interrupted(MPI_Comm comm) {
  return mpi::any(was_signalled != 0, comm);
}

} // namespace emapr
