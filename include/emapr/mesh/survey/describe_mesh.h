#pragma once

#include <emapr/input/command_line.h>

namespace emapr {

/// On one rank: what `emapr MESH` prints. It also writes the Gmsh file that --output asks for.
std::string describe_mesh(const CommandLine& command);

} // namespace emapr
