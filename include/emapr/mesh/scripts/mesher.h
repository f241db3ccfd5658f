#pragma once

#include <string>
#include <vector>

namespace emapr {

/// The last byte of emapr-mesher's standard output tells what came before it: a .msh file, or the cause of a refusal.
constexpr char mesher_result_mark = 'r', mesher_error_mark = 'e';

/// The path under which emapr-mesher reads its `input`.
constexpr const char* mesher_input_path = "/proc/self/fd/0";

/// The program ended without an answer.
struct MesherFailure {
  /// The signal that ended it, or 0 if it called exit().
  int signal = 0;
};

// These run a program, and return the bytes of a .msh file. They throw its InputError, in its own encoding, or a
// MesherFailure. They do not call fork(), which some networks forbid under MPI.

/// See mesher_options.
std::string run_mesher(const std::string& kind, const std::string& path, const std::vector<std::string>& options,
                       const std::string& input = "");
/// emapr-converter answers as the mesher does. It takes a mesh, and then its tag files.
std::string run_converter(const std::vector<std::string>& files);

} // namespace emapr
