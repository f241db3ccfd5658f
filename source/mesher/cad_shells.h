#pragma once
// Closes a CAD model that has faces, but no solid.

#include "cad_model.h"

namespace emapr::mesher {

/// Joins the faces along their edges. They get new tags, so the names follow their centres and areas.
void sew(FaceNames& names);

/// Closes the openings of sewn faces, and names the caps as cap_openings does. Does nothing and returns false if a rim
/// is not flat: OpenCASCADE's fillings ripple.
bool cap_shells(FaceNames& names, Remarks& remarks);

} // namespace emapr::mesher
