#pragma once

#include <emapr/base/point.h>

#include <array>
#include <vector>

// Polynomials on a simplex, by their values at the points that divide its edges evenly.
namespace emapr {

/// A point's barycentric coordinates, and those of a lattice point in steps of 1/degree. Unused entries are 0.
using Barycentric = std::array<double, 4>;
using LatticeIndex = std::array<int, 4>;

/// For a simplex of 1 to 3 dimensions and a degree up to 10, in the order of all lists of values.
const std::vector<LatticeIndex>& lattice(int dim, int degree);

/// A point's place in that list.
int lattice_place(int dim, const LatticeIndex& index);

Barycentric lattice_point(const LatticeIndex& index);

/// The polynomial with these values at a point. The derivatives by each coordinate are added to `slopes`, if given.
Point interpolate_on_lattice(int dim, int degree, const Point* values, const Barycentric& at,
                             std::array<Point, 4>* slopes = nullptr);

} // namespace emapr
