#include <emapr/base/interrupt.h>
#include <emapr/base/mpi.h>

#include <unistd.h>

#include <csignal>
#include <utility>

namespace emapr {
namespace {

volatile std::sig_atomic_t was_signalled = 0;
const std::function<bool()>* asks_to_stop = nullptr;

void exit_on_signal(int number) {
  _exit(128 + number);
}

// The kernel drops a signal for which process 1 has no handler.
void let_signal_end_process(int number) {
  std::signal(number, getpid() == 1 ? exit_on_signal : SIG_DFL);
}

void note_signal(int number) {
  was_signalled = 1;
  // The others often come twice, from a queue and from mpirun.
  if (number == SIGINT)
    let_signal_end_process(number);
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
  if (getpid() != 1)
    return;
  // The package's launcher has kept them pending.
  sigset_t held;
  sigemptyset(&held);
  for (const int number : {SIGINT, SIGTERM}) {
    let_signal_end_process(number);
    sigaddset(&held, number);
  }
  pthread_sigmask(SIG_UNBLOCK, &held, nullptr);
}

void catch_interrupts() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGINT, note_signal);
  // METIS takes SIGTERM for its own errors while it orders a matrix, and leaves a handler that works only once.
  hold_termination(true);
  std::signal(SIGTERM, note_signal);
}

StopRequests::StopRequests(const std::function<bool()>& asks) : outer_(std::exchange(asks_to_stop, &asks)) {}

StopRequests::~StopRequests() {
  asks_to_stop = outer_;
}

bool is_interrupted(MPI_Comm comm) {
  sigset_t pending;
  sigpending(&pending);
  const bool is_asked = asks_to_stop != nullptr && *asks_to_stop && (*asks_to_stop)();
  return mpi::any(is_asked || was_signalled != 0 || sigismember(&pending, SIGTERM) == 1, comm);
}

} // namespace emapr
