#include "mesh_arrays.h"

#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/input/text/characters.h>

#include <cmath>
#include <set>

namespace emapr {
namespace {

[[noreturn]] void refuse_mesh(const std::string& cause) {
  throw InputError("the given mesh " + cause);
}

template <typename Number>
void check_rows(const Array<Number>& array, const std::set<std::size_t>& widths, const std::string& what) {
  if (widths.count(array.n_columns) > 0 && array.values.size() % array.n_columns == 0)
    return;
  std::vector<std::string> texts;
  texts.reserve(widths.size());
  for (const std::size_t width : widths)
    texts.push_back(std::to_string(width));
  refuse_mesh(format("has %zu numbers for each of %s. Give rows of %s.", array.n_columns, what.c_str(),
                     join(texts, " or ").c_str()));
}

void check_indices(const std::vector<std::int64_t>& indices, std::size_t n, const std::string& what,
                   const char* items) {
  for (const std::int64_t index : indices)
    if (index < 0 || static_cast<std::size_t>(index) >= n)
      refuse_mesh(format("has the index %s in %s, but only %zu %s. Count them from 0.", std::to_string(index).c_str(),
                         what.c_str(), n, items));
}

/// A name that is a number is that id. The others get the lowest ids that are free.
template <typename Group>
std::map<std::string, int> ids_of(const std::map<std::string, Group>& groups, int dim,
                                  std::vector<std::string>& names) {
  std::map<std::string, int> ids;
  std::set<int> taken;
  for (const auto& group : groups) {
    const std::string& name = group.first;
    if (name.empty() || std::any_of(name.begin(), name.end(), [](unsigned char letter) { return letter < ' '; }))
      refuse_mesh("has the name " + quote(on_one_line(name)) +
                  ", which is empty or holds a control character. Rename it.");
    if (name.size() < 10 && name[0] != '0' && name.find_first_not_of("0123456789") == std::string::npos)
      taken.insert(ids[name] = std::stoi(name));
  }
  int next = 1;
  for (const auto& group : groups)
    if (ids.count(group.first) == 0) {
      while (taken.count(next) > 0)
        ++next;
      names.push_back(format("%d %d \"%s\"", dim, next, group.first.c_str()));
      ids[group.first] = next++;
    }
  return ids;
}

/// Gmsh's number for a simplex with so many nodes.
int gmsh_simplex(std::size_t dim, std::size_t n_nodes) {
  const bool is_straight = n_nodes == dim + 1;
  return dim == 1 ? (is_straight ? 1 : 8) : dim == 2 ? (is_straight ? 2 : 9) : (is_straight ? 4 : 11);
}

std::set<std::size_t> node_counts(std::size_t dim) {
  return {dim + 1, (dim + 1) * (dim + 2) / 2};
}

void add_element(const Array<std::int64_t>& simplices, std::size_t row, std::size_t dim, int tag,
                 std::vector<std::string>& lines) {
  std::string line = format("%zu %d 2 %d %d", lines.size() + 1, gmsh_simplex(dim, simplices.n_columns), tag, tag);
  for (std::size_t node = 0; node < simplices.n_columns; ++node)
    line += ' ' + std::to_string(simplices(row, node) + 1);
  lines.push_back(std::move(line));
}

std::vector<std::string> node_lines(const Array<double>& points) {
  std::vector<std::string> lines;
  for (std::size_t p = 0; p < points.n_rows(); ++p) {
    std::string& line = lines.emplace_back(std::to_string(p + 1));
    for (std::size_t c = 0; c < 3; ++c) {
      const double x = c < points.n_columns ? points(p, c) : 0;
      if (!std::isfinite(x))
        refuse_mesh(format("has a coordinate that is not finite, at the point %zu.", p));
      line += ' ' + exact_text(x);
    }
  }
  return lines;
}

std::string gmsh_section(const std::string& name, const std::vector<std::string>& lines) {
  return lines.empty()
             ? ""
             : '$' + name + '\n' + std::to_string(lines.size()) + '\n' + join(lines, "\n") + "\n$End" + name + '\n';
}

} // namespace

// Points with three coordinates may belong to triangles, as meshio gives them.
std::string gmsh_bytes(const MeshArrays& mesh) {
  check_rows(mesh.points, {2, 3}, "its points");
  check_rows(mesh.cells, mesh.points.n_columns == 2 ? node_counts(2) : std::set<std::size_t>{3, 4, 6, 10}, "its cells");
  if (mesh.cells.values.empty())
    refuse_mesh("has no cells.");
  const std::size_t dim = node_counts(2).count(mesh.cells.n_columns) > 0 ? 2 : 3;
  check_indices(mesh.cells.values, mesh.points.n_rows(), "its cells", "points");

  std::vector<std::string> names;
  std::vector<std::string> elements;
  for (const auto& [name, id] : ids_of(mesh.boundaries, static_cast<int>(dim) - 1, names)) {
    const Array<std::int64_t>& faces = mesh.boundaries.at(name);
    if (faces.values.empty())
      refuse_mesh("has no face in the boundary " + quote(name) + ". Leave it out, or check how its faces are chosen.");
    check_rows(faces, node_counts(dim - 1), "the faces of " + quote(name));
    check_indices(faces.values, mesh.points.n_rows(), "the boundary " + quote(name), "points");
    for (std::size_t face = 0; face < faces.n_rows(); ++face)
      add_element(faces, face, dim - 1, id, elements);
  }
  std::vector<int> regions(mesh.cells.n_rows());
  for (const auto& [name, id] : ids_of(mesh.regions, static_cast<int>(dim), names)) {
    check_indices(mesh.regions.at(name), regions.size(), "the region " + quote(name), "cells");
    for (const std::int64_t cell : mesh.regions.at(name))
      if (const int other = std::exchange(regions[cell], id); other != 0 && other != id)
        refuse_mesh("has the cell " + std::to_string(cell) + " in " + quote(name) +
                    " and in another region. Keep it in one.");
  }
  for (std::size_t cell = 0; cell < regions.size(); ++cell)
    add_element(mesh.cells, cell, dim, regions[cell], elements);
  return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + gmsh_section("PhysicalNames", names) +
         gmsh_section("Nodes", node_lines(mesh.points)) + gmsh_section("Elements", elements);
}

Vector in_order_of_cells(const Mesh& mesh, const Vector& own, std::size_t width) {
  EMAPR_ASSERT(own.size() == mesh.cells.size() * width);
  std::vector<std::int64_t> ids;
  for (const Cell& cell : mesh.cells)
    ids.push_back(cell.id);
  ids = mpi::concatenate(ids, mesh.comm);
  const Vector values = mpi::concatenate(own, mesh.comm);
  Vector ordered(values.size());
  for (std::size_t i = 0; i < ids.size(); ++i)
    std::copy_n(values.data() + i * width, width, ordered.data() + ids[i] * width);
  return ordered;
}

MeshArrays arrays_of(const Mesh& mesh) {
  const std::size_t dim = mesh.dim;
  // The region, and for each corner the boundary opposite and the coordinates.
  const std::size_t width = 1 + (dim + 1) * (dim + 1);
  Vector values;
  for (const Cell& cell : mesh.cells) {
    values.push_back(cell.region);
    for (int corner = 0; corner <= mesh.dim; ++corner) {
      values.push_back(cell.boundary[corner]);
      std::copy_n(mesh.vertex(cell, corner).begin(), dim, std::back_inserter(values));
    }
  }
  values = in_order_of_cells(mesh, values, width);

  std::map<int, std::string> regions;
  for (const RegionLabel& region : mesh.regions)
    if (region.id != 0)
      regions[region.id] = region.name_or_id();
  MeshArrays arrays{{dim, {}}, {dim + 1, {}}, {}, {}};
  std::map<Point, std::int64_t> points;
  // Both sides of an inner wall, or of a solid's, have its faces.
  std::map<int, std::set<std::vector<std::int64_t>>> faces;
  for (std::size_t cell = 0; cell < values.size() / width; ++cell) {
    const double* own = &values[cell * width];
    if (const auto region = regions.find(static_cast<int>(own[0])); region != regions.end())
      arrays.regions[region->second].push_back(static_cast<std::int64_t>(cell));
    std::vector<std::int64_t> corners;
    for (std::size_t corner = 0; corner <= dim; ++corner) {
      Point x;
      std::copy_n(own + 2 + corner * (dim + 1), dim, x.begin());
      const auto [point, is_new] = points.try_emplace(x, points.size());
      if (is_new)
        std::copy_n(x.begin(), dim, std::back_inserter(arrays.points.values));
      corners.push_back(point->second);
    }
    arrays.cells.values.insert(arrays.cells.values.end(), corners.begin(), corners.end());
    for (std::size_t corner = 0; corner <= dim; ++corner)
      if (const auto boundary = static_cast<int>(own[1 + corner * (dim + 1)]); boundary != Cell::inner_face) {
        std::vector<std::int64_t> face = corners;
        face.erase(face.begin() + static_cast<std::ptrdiff_t>(corner));
        std::sort(face.begin(), face.end());
        faces[boundary].insert(std::move(face));
      }
  }
  for (const auto& [boundary, own] : faces) {
    Array<std::int64_t>& rows = arrays.boundaries[mesh.boundaries[boundary].name_or_id()];
    rows.n_columns = dim;
    for (const std::vector<std::int64_t>& face : own)
      rows.values.insert(rows.values.end(), face.begin(), face.end());
  }
  return arrays;
}

} // namespace emapr
