#pragma once
// A STEP, IGES or BREP file as Gmsh's current model, in its OpenCASCADE kernel.

#include "session.h"
#include "vector.h"

#include <map>

namespace emapr::mesher {

namespace occ = gmsh::model::occ;

/// The names of faces, by their tags.
using FaceNames = std::map<int, std::string>;

/// Keeps the file's unit of length, and drops what bounds no solid, or without solids no face.
void import_model(const std::string& file, Remarks& remarks);

/// The last part of the entity's label, or nothing if a program made that up.
std::string real_name(int dim, int entity);
FaceNames names_of_faces();

/// The length, area or volume of one entity, and of all.
double mass_of(int dim, int entity);
double total_mass(int dim);
/// Of the bounding box.
double model_diagonal();

/// Points along curves, or on a grid in the parameters of faces.
std::vector<Vector> sample_points(int dim, const std::vector<int>& entities);

gmsh::vectorpair with_dimension(int dim, const std::vector<int>& tags);

} // namespace emapr::mesher
