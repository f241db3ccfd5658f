#include <emapr/mesh/child_process.h>

#include <emapr/base/error.h>
#include <emapr/base/text.h>

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

namespace emapr {
namespace {

// The answer's last byte, which tells what it is.
constexpr char result_mark = 'r';
constexpr char error_mark = 'e';

void detach_from_parent() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const int nowhere = open("/dev/null", O_RDWR);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    dup2(nowhere, stream);
  for (const int number : {SIGSEGV, SIGABRT, SIGBUS, SIGFPE, SIGINT, SIGTERM})
    std::signal(number, SIG_DFL);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  // This runs first, and keeps exit() from cleaning up what belongs to the parent.
  std::atexit([] { _exit(EXIT_FAILURE); });
}

[[noreturn]] void answer_parent(int pipe_end, const std::function<std::string()>& work) noexcept {
  detach_from_parent();
  std::string answer;
  try {
    answer = work() + result_mark;
  } catch (const InputError& error) {
    answer = error.what() + std::string(1, error_mark);
  }
  for (std::size_t sent = 0; sent < answer.size();) {
    const ssize_t written = write(pipe_end, answer.data() + sent, answer.size() - sent);
    if (written < 0 && errno != EINTR)
      _exit(EXIT_FAILURE);
    sent += std::max<ssize_t>(written, 0);
  }
  _exit(EXIT_SUCCESS);
}

std::string read_until_closed(int pipe_end) {
  std::string bytes;
  std::array<char, 1 << 16> buffer{};
  while (true) {
    const ssize_t received = read(pipe_end, buffer.data(), buffer.size());
    if (received > 0)
      bytes.append(buffer.data(), received);
    else if (received == 0 || errno != EINTR)
      return bytes;
  }
}

} // namespace

std::string run_in_child(const std::function<std::string()>& work) {
  std::array ends{-1, -1};
  const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (child == 0)
    answer_parent(ends[1], work);
  const int fork_error = errno;
  close(ends[1]);
  std::string answer = child > 0 ? read_until_closed(ends[0]) : "";
  close(ends[0]);
  if (child < 0)
    throw InputError(format("needs a process of its own, which cannot start: %s. Check the limits in 'ulimit -a'.",
                            std::strerror(fork_error)));

  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (status != 0 || answer.empty())
    throw ChildFailure{WIFSIGNALED(status) ? WTERMSIG(status) : 0};
  const char mark = answer.back();
  answer.pop_back();
  if (mark == error_mark)
    throw InputError(answer);
  return answer;
}

} // namespace emapr
