#pragma once

#include <emapr/input/case.h>
#include <emapr/input/command_line.h>

#include <mpi.h>

#include <filesystem>
#include <string>
#include <vector>

namespace emapr {

/// Rank 0 reads the file. Every rank parses it, and so throws the same InputError.
Case read_case(const CommandLine& command_line, MPI_Comm comm);

/// Collective. The case with another value of a constant: see Case::changed. An InputError names that value.
Case with_constant(const Case& input, const VariedConstant& constant, double value, MPI_Comm comm,
                   std::vector<std::string> settings = {}, const std::filesystem::path& output = {});

/// For a command line that names a mesh in place of a case.
MeshSettings mesh_settings_of(const CommandLine& command_line);

/// The case that its file would give, were these its bytes.
Case parse_case(const std::string& bytes, const CommandLine& command_line);
/// The same after settings such as "time/step=0.1".
Case parse_case(const std::string& text, const std::filesystem::path& file,
                const std::vector<std::string>& settings = {});

/// Every key, as a commented case file. Above each 'set' stand comment lines with its meaning, then "# Choices: a | b"
/// if it has any, then "# Default: ...". Comments right below a 'subsection' describe it. Empty lines separate these.
std::string parameter_reference();

} // namespace emapr
