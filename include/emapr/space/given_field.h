#pragma once

#include <emapr/base/simd.h>
#include <emapr/input/expression.h>
#include <emapr/mesh/mesh.h>

// A user's field at some points. These throw an InputError, on this rank only, where a value is not finite.
namespace emapr {

std::vector<Point> values_of(const Field& field, int dim, const std::vector<Point>& points, double t);

/// The points of a batch's first lanes, as [lane][point], from positions as [point][axis].
std::vector<Point> points_of_lanes(const Simd* positions, int dim, int n_points, int n_lanes);

/// ∂_e f_c at those, as [point][e][c], by central differences that stay well inside cells of these volumes. The spare
/// lanes are 0.
std::vector<Simd> gradients_of(const Field& field, int dim, const Simd* positions, int n_points, int n_lanes, double t,
                               const Simd& cell_volumes);

/// Tries the field at the centre of each cell. This one throws on every rank.
void check_finite(const Field& field, const Mesh& mesh, const std::vector<double>& times);

} // namespace emapr
