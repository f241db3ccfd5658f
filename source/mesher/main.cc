// The program emapr-mesher, which emapr starts for a .geo script, an STL file or a CAD file. Here libgmsh may crash,
// call exit() or leave global state behind. It links nothing else, so that it starts fast and stays clear of MPI.
//
// Usage: emapr-mesher PARENT_PID script|surface|cad FILE ORDER SIZE [GAP keep|remesh].
// It answers as mesher.h says.

#include "jobs.h"

#include <emapr/mesh/scripts/mesher.h>

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>

namespace emapr::mesher {
namespace {

std::string mesh_file(const std::string& kind, const Request& request) {
  const bool is_script = kind == "script";
  start_gmsh();
  try {
    Remarks remarks;
    if (is_script)
      mesh_script(request, remarks);
    else if (kind == "surface")
      mesh_stl(request, remarks);
    else
      mesh_cad(request, remarks);
    return saved_mesh(remarks);
  } catch (const InputError&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw InputError(std::string("needs more memory than there is. Choose a larger ") +
                     (is_script ? "mesh size in the script." : "'mesh/size'."));
  } catch (...) {
    check_log(is_script ? "cannot be meshed. Mend the script where Gmsh says:" : "cannot be meshed. Gmsh says:");
    throw InputError("cannot be meshed, and Gmsh gives no cause. Open it in Gmsh to look for one.");
  }
}

int answer(const std::string& kind, const Request& request) {
  FILE* const to_parent = fdopen(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0), "w");
  dup2(STDERR_FILENO, STDOUT_FILENO);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  std::string bytes;
  try {
    bytes = mesh_file(kind, request) + mesher_result_mark;
  } catch (const InputError& error) {
    bytes = error.what() + std::string(1, mesher_error_mark);
  }
  const bool is_sent = to_parent != nullptr && std::fwrite(bytes.data(), 1, bytes.size(), to_parent) == bytes.size() &&
                       std::fclose(to_parent) == 0;
  return is_sent ? EXIT_SUCCESS : EXIT_FAILURE;
}

} // namespace
} // namespace emapr::mesher

int main(int argc, char** argv) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // The parent may have died before that.
  if ((argc != 6 && argc != 8) || std::to_string(getppid()) != argv[1]) {
    std::fputs("Error: only emapr starts this program. Give the script to emapr.\n", stderr);
    return 2;
  }
  emapr::mesher::Request request{argv[3], static_cast<int>(std::strtol(argv[4], nullptr, 10)),
                                 std::strtod(argv[5], nullptr)};
  if (argc == 8) {
    request.wall_gap = std::strtod(argv[6], nullptr);
    request.may_remesh = std::string(argv[7]) == "remesh";
  }
  // Gmsh's destructors would only take time.
  _exit(emapr::mesher::answer(argv[2], request));
}
