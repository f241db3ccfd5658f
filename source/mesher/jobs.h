#pragma once

#include "surface.h"

namespace emapr::mesher {

// Each of these leaves its mesh in Gmsh's current model.
void mesh_script(const Request& request, Remarks& remarks);
void mesh_stl(const Request& request, Remarks& remarks);
/// For a repaired surface, which may be open.
void mesh_surface(Surface given, const Request& request, Remarks& remarks);
void mesh_cad(const Request& request, Remarks& remarks);

/// The current model as a binary .msh file, followed by the remarks. Cells get the physical tag 0 if none is in a
/// group, and so do the sides.
std::string saved_mesh(const Remarks& remarks);

} // namespace emapr::mesher
