#pragma once

#include <emapr/input/program_data.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace emapr {

/// What the program's arguments ask for. No file has been opened yet.
struct CommandLine {
  enum class Action { run, validate, print_parameters, help, version };

  Action action = Action::run;
  /// Or a mesh, to be described.
  std::filesystem::path case_file;
  std::optional<std::filesystem::path> output;
  /// Each is "section/key=value".
  std::vector<std::string> settings;
  /// The run may replace a folder that holds a checkpoint.
  bool overwrite = false;
  /// The run continues from the output folder's checkpoint, if there is one. Never together with `overwrite`.
  bool resume = false;
  /// Only a program has any.
  ProgramData given;
};

/// The arguments are those after the name of the program. Throws an InputError.
CommandLine parse_command_line(const std::vector<std::string>& arguments);

/// What --help prints.
std::string help_text();

} // namespace emapr
