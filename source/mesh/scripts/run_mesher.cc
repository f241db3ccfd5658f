#include <emapr/mesh/scripts/mesher.h>

#include <emapr/base/error.h>
#include <emapr/base/text.h>

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace emapr {
namespace {

/// The program or shared library that holds this code.
std::filesystem::path own_binary() {
  const auto here = reinterpret_cast<std::uintptr_t>(&own_binary);
  std::ifstream maps("/proc/self/maps");
  for (std::string line; std::getline(maps, line);) {
    std::uintptr_t first = 0;
    std::uintptr_t end = 0;
    char dash = 0;
    std::istringstream(line) >> std::hex >> first >> dash >> end;
    if (const std::size_t path = line.find('/'); first <= here && here < end && path != std::string::npos)
      return line.substr(path);
  }
  throw InputError("cannot be meshed without /proc. Mount it.");
}

// A prefix may be moved, and a binary lies up to four folders deep in it, as in lib/emapr/glibc-hwcaps/x86-64-v3.
std::string helper_program(const char* name) {
  const std::filesystem::path place = std::filesystem::path(EMAPR_MESHER).replace_filename(name);
  const std::filesystem::path binary = own_binary();
  std::filesystem::path prefix = binary;
  for (int depth = 0; depth <= 4; ++depth) {
    prefix = prefix.parent_path();
    if (const std::filesystem::path program = prefix / place; access(program.c_str(), X_OK) == 0)
      return program;
  }
  throw InputError(format("needs the program '%s', which is missing from the installation of '%s'. Install emapr "
                          "again, or make a .msh file with Gmsh.",
                          place.c_str(), binary.c_str()));
}

// A libgmsh that was built with MPI would take the launcher's variables to mean that it is this rank.
std::vector<std::string> mesher_environment() {
  std::vector<std::string> variables{"OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1"};
  const std::array left_out{"OMP_NUM_THREADS=", "OPENBLAS_NUM_THREADS=", "OMPI_", "PMI_", "PMIX_", "PRTE_",
                            "SLURM_STEP"};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string variable = *entry;
    if (std::none_of(left_out.begin(), left_out.end(),
                     [&](const char* start) { return variable.rfind(start, 0) == 0; }))
      variables.push_back(variable);
  }
  return variables;
}

std::vector<char*> null_terminated(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::transform(words.begin(), words.end(), pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

/// Returns 0, or the system's error. posix_spawn neither copies pinned memory nor runs the handlers of pthread_atfork.
int spawn(std::vector<std::string> command, int input, int output, pid_t& child) {
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_adddup2(&streams, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&streams, output, STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  // A queue may send its request to stop to every process of the job.
  sigset_t blocked;
  sigemptyset(&blocked);
  sigaddset(&blocked, SIGUSR1);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &blocked);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

  std::vector<std::string> environment = mesher_environment();
  const int code = posix_spawn(&child, command[0].c_str(), &streams, &attributes, null_terminated(command).data(),
                               null_terminated(environment).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&streams);
  return code;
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

std::string run_helper(const char* name, std::vector<std::string> command, const std::string& input) {
  const std::string program = helper_program(name);
  command.insert(command.begin(), program);
  const int input_file = memfd_create("script", MFD_CLOEXEC);
  std::array ends{-1, -1};
  pid_t child = 0;
  const bool is_ready = input_file >= 0 &&
                        write(input_file, input.data(), input.size()) == static_cast<ssize_t>(input.size()) &&
                        pipe2(ends.data(), O_CLOEXEC) == 0;
  const int code = is_ready ? spawn(command, input_file, ends[1], child) : errno;
  close(input_file);
  close(ends[1]);
  std::string answer = child > 0 ? read_until_closed(ends[0]) : "";
  close(ends[0]);
  if (child <= 0)
    throw InputError(format("needs a process of its own, which cannot start: %s. Check the limits in 'ulimit -a'.",
                            std::strerror(code)));

  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  constexpr int loader_failed = 127;
  if (WIFEXITED(status) && WEXITSTATUS(status) == loader_failed)
    throw InputError("needs the program '" + program +
                     "', which cannot load its libraries. Run it to see which, and check 'ulimit -v'.");
  if (status != 0 || answer.empty())
    throw MesherFailure{WIFSIGNALED(status) ? WTERMSIG(status) : 0};
  const char mark = answer.back();
  answer.pop_back();
  if (mark == mesher_error_mark)
    throw InputError(answer);
  return answer;
}

} // namespace

std::string run_mesher(const std::string& kind, const std::string& path, const std::vector<std::string>& options,
                       const std::string& input) {
  std::vector<std::string> command{std::to_string(getpid()), kind, path};
  command.insert(command.end(), options.begin(), options.end());
  return run_helper("emapr-mesher", command, input);
}

std::string run_converter(const std::vector<std::string>& files) {
  return run_helper("emapr-converter", files, "");
}

} // namespace emapr
