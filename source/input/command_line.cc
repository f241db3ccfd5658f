#include <emapr/base/error.h>
#include <emapr/input/command_line.h>
#include <emapr/input/text/characters.h>
#include <emapr/input/text/spelling.h>

#include <algorithm>

namespace emapr {
namespace {

[[noreturn]] void refuse_arguments(const std::string& cause) {
  throw InputError(cause + "\n'emapr --help' shows the usage.");
}

/// With "--option=value" as two arguments.
std::vector<std::string> separate_values(const std::vector<std::string>& arguments) {
  std::vector<std::string> words;
  for (const std::string& argument : arguments) {
    const std::size_t equals = argument.find('=');
    const std::string option = argument.substr(0, equals);
    if (equals != std::string::npos && (option == "--output" || option == "--set"))
      words.insert(words.end(), {option, argument.substr(equals + 1)});
    else
      words.push_back(argument);
  }
  return words;
}

const std::string& value_after(const std::vector<std::string>& words, std::size_t option, const std::string& example) {
  if (option + 1 == words.size() || words[option + 1].empty() || words[option + 1].rfind("--", 0) == 0)
    refuse_arguments(words[option] + " needs a value, as in " + words[option] + " " + example + ".");
  return words[option + 1];
}

void take_case_file(const std::string& word, CommandLine& command_line) {
  if (word == "--restart" || word == "--continue")
    refuse_arguments("Unknown option " + quote(word) + ". Did you mean '--resume'?");
  if (word.rfind('-', 0) == 0)
    refuse_arguments("Unknown option " + quote(word) + "." +
                     suggestion(word, {"--output", "--set", "--resume", "--overwrite", "--validate",
                                       "--print-parameters", "--help", "--version"}));
  if (!command_line.case_file.empty())
    refuse_arguments("There are two case files, " + quote(command_line.case_file.string()) + " and " + quote(word) +
                     ". Give one, and put quotes around an argument that has spaces.");
  command_line.case_file = word;
}

} // namespace

CommandLine parse_command_line(const std::vector<std::string>& arguments) {
  using Action = CommandLine::Action;
  CommandLine command_line;
  for (const auto& [option, action] : {std::pair{"--help", Action::help},
                                       {"-h", Action::help},
                                       {"--version", Action::version},
                                       {"--print-parameters", Action::print_parameters}})
    if (std::find(arguments.begin(), arguments.end(), option) != arguments.end()) {
      command_line.action = action;
      return command_line;
    }

  const std::vector<std::string> words = separate_values(arguments);
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i] == "--output" && command_line.output)
      refuse_arguments("--output is given twice. Keep only one.");
    if (words[i] == "--output")
      command_line.output = value_after(words, i++, "results");
    else if (words[i] == "--set")
      command_line.settings.push_back(value_after(words, i++, "'time/step=0.01'"));
    else if (words[i] == "--resume")
      command_line.resume = true;
    else if (words[i] == "--overwrite")
      command_line.overwrite = true;
    else if (words[i] == "--validate")
      command_line.action = Action::validate;
    else
      take_case_file(words[i], command_line);
  }
  if (command_line.case_file.empty())
    refuse_arguments("No case file is given. Run 'emapr CASE.prm', or 'emapr MESH' for a case to start from.");
  if (command_line.resume && command_line.overwrite)
    refuse_arguments("--resume continues from a checkpoint, and --overwrite discards it. Keep only one.");
  return command_line;
}

std::string help_text() {
  return R"(emapr solves the incompressible Navier-Stokes equations on triangles and tetrahedra.

Usage:
  emapr CASE.prm [--output DIR] [--set 'section/key=value']... [--resume | --overwrite] [--validate]
  emapr MESH [--set 'mesh/key=value']... [--output NEW.msh] [> CASE.prm]
  emapr --print-parameters | --help | --version
  mpirun -np 4 emapr CASE.prm

Given a mesh in any usual format, a Gmsh script, or an STL or CAD file, emapr prints its boundaries,
regions and quality, and a commented case to start from. --output then saves it as a Gmsh file.

Options:
  --output DIR        Write the results into DIR, instead of the case's directory or output/CASE.
  --set 'section/key=value'
                      Set a key as if the case file did, so a path is relative to that file.
                        --set 'time/step=0.01'
                        --set 'boundary conditions/top/type=slip'
                        --set 'constants=Re=400'    (the other constants stay)
  --resume            Continue from the output folder's checkpoint, or start if there is none.
  --overwrite         Replace the results in a folder even if it holds a checkpoint.
  --validate          Check the case and its mesh, print the boundaries, the unknowns and a
                      memory estimate, and stop.
  --print-parameters  Print every key with its default and its meaning.
  -h, --help          Print this text.
  --version           Print the version.

Exit status: 0 when done, 2 for bad input, 1 if the run failed or was interrupted.
)";
}

} // namespace emapr
