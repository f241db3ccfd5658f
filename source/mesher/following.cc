#include "following.h"

#include "nodes.h"
#include "wall_nodes.h"

#include <emapr/base/orders.h>

#include <gmsh.h>

#include <algorithm>
#include <cmath>

namespace emapr::mesher {
namespace {

/// How far the elements of a curve or surface are from it.
struct Gap {
  int entity = 0;
  std::size_t n_elements = 0;
  /// A mean, and the same over the entity's diameter.
  double length = 0, share = 0;
};

// Gmsh finds the nearest point only roughly along the wall, so the normal part alone counts. Within an element, what
// bulges out and what bulges in cancels in the flow's error too, but not wholly.
Gap gap_of(int dim, int entity, int type) {
  constexpr std::size_t most_samples = 60;
  std::vector<double> points, weights, jacobians, determinants, positions;
  gmsh::model::mesh::getIntegrationPoints(type, dim == 1 ? "Gauss20" : "Gauss10", points, weights);
  gmsh::model::mesh::getJacobians(type, points, jacobians, determinants, positions, entity);
  Gap gap{entity, determinants.size() / weights.size()};
  double area = 0;
  for (std::size_t element = 0; element < gap.n_elements; element += dim == 1 ? 1 : 1 + gap.n_elements / most_samples) {
    double sum = 0;
    for (std::size_t q = 0, i = element * weights.size(); q < weights.size(); ++q, ++i) {
      const Vector x = vector_at(positions, i), along = unit(vector_at(jacobians, 3 * i));
      const Vector offset = nearest_point(dim, entity, x) - x;
      const Vector across = cross(offset, along);
      const double distance =
          dim == 2 ? dot(offset, unit(cross(along, vector_at(jacobians, 3 * i + 1)))) : across.x + across.y + across.z;
      const double weight = weights[q] * std::abs(determinants[i]);
      sum += weight * distance;
      gap.length += 0.1 * weight * std::abs(distance);
      area += weight;
    }
    gap.length += std::abs(sum);
  }
  Box box;
  for (std::size_t i = 0; i < determinants.size(); ++i)
    box.include(vector_at(positions, i));
  gap.length /= area;
  gap.share = gap.length / box.diagonal();
  return gap;
}

std::vector<Gap> gaps_of_walls(int dim) {
  std::vector<Gap> gaps;
  for (const int entity : entities_of_dimension(dim - 1)) {
    const std::string kind = kind_of(dim - 1, entity);
    const std::vector<int> types = element_types(dim - 1, entity);
    if (kind != "Line" && kind != "Plane" && !types.empty())
      gaps.push_back(gap_of(dim - 1, entity, types.front()));
  }
  return gaps;
}

double largest(const std::vector<Gap>& gaps, double Gap::*measure) {
  double most = 0;
  for (const Gap& gap : gaps)
    most = std::max(most, gap.*measure);
  return most;
}

/// The highest even one that keeps the nodes of all cells within a few seconds' work.
int highest_degree(int dim) {
  std::vector<int> types;
  std::vector<std::vector<std::size_t>> elements, nodes;
  gmsh::model::mesh::getElements(types, elements, nodes, dim);
  double n_cells = 0;
  for (const std::vector<std::size_t>& of_type : elements)
    n_cells += static_cast<double>(of_type.size());
  int degree = limits::wall_degree;
  while (degree > 4 && n_cells * std::pow(degree, dim) / (dim == 2 ? 2 : 6) > 1e6)
    degree -= 2;
  return degree;
}

std::vector<Gap> set_degree(int dim, int degree, bool may_move) {
  gmsh::model::mesh::setOrder(degree);
  if (dim == 3) {
    smooth_wall_edges(degree, may_move);
    smooth_wall_nodes(degree);
  }
  return gaps_of_walls(dim);
}

// A higher degree does not help across the knots of a spline, so the best one is kept.
std::vector<Gap> raise_degree(int dim, int degree, double wanted, bool may_move) {
  std::vector<Gap> gaps = set_degree(dim, degree, may_move);
  while (largest(gaps, &Gap::share) > wanted && degree < highest_degree(dim)) {
    const int next = degree + 2 - degree % 2;
    std::vector<Gap> closer = set_degree(dim, next, may_move);
    if (!(largest(closer, &Gap::share) < largest(gaps, &Gap::share)))
      return set_degree(dim, degree, may_move);
    gaps = std::move(closer);
    degree = next;
  }
  return gaps;
}

/// Whether the map of a curved cell comes near folding, at its corners or inside.
bool has_folding_cell(int dim) {
  for (const int type : element_types(dim)) {
    const ElementProperties properties = properties_of(type);
    const int n_nodes = properties.n_nodes;
    std::vector<double> points, jacobians, determinants, positions;
    for (int i = 0; i < 3 * n_nodes; ++i)
      points.push_back(i % 3 < dim ? properties.places[i / 3 * dim + i % 3] : 0);
    gmsh::model::mesh::getJacobians(type, points, jacobians, determinants, positions);
    // Those of a surface have no sign.
    const auto normal = [&](std::size_t i) {
      return cross(vector_at(jacobians, 3 * i), vector_at(jacobians, 3 * i + 1));
    };
    for (std::size_t i = 0; dim == 2 && i < determinants.size(); ++i)
      determinants[i] = dot(normal(i), normal(i - i % n_nodes));
    for (auto first = determinants.begin(); first != determinants.end(); first += n_nodes)
      if (const auto [least, most] = std::minmax_element(first, first + n_nodes);
          std::min(*least / *most, *most / *least) < 0.1)
        return true;
  }
  return false;
}

void mesh_anew(int dim, Remarks& remarks) {
  const std::string note = "Some curved walls got more cells than the mesh sizes ask for, to follow their shape.";
  if (std::find(remarks.notes.begin(), remarks.notes.end(), note) == remarks.notes.end())
    remarks.notes.push_back(note);
  gmsh::model::mesh::clear();
  gmsh::model::mesh::generate(dim);
  check_log("cannot be meshed finely enough to follow its curved walls. Give them smaller sizes. Gmsh says:");
}

// A cell that spans much of a bend folds. Thin cells fold too; they can be bent along, but not as far as a coarse wall
// would need.
void limit_bends(int dim, Remarks& remarks) {
  gmsh::model::mesh::setOrder(2);
  for (const double cells_per_circle :
       dim == 2 ? std::vector{8.0, 12.0, 18.0, 28.0, 44.0} : std::vector{8.0, 11.0, 15.0}) {
    double own = 0;
    double least_size = 0;
    gmsh::option::getNumber("Mesh.MeshSizeFromCurvature", own);
    gmsh::option::getNumber("Mesh.MeshSizeMin", least_size);
    if (!has_folding_cell(dim))
      return;
    if (own >= cells_per_circle)
      continue;
    set_options({{"Mesh.MeshSizeFromCurvature", cells_per_circle}, {"Mesh.MeshSizeMin", least_size / 2}});
    mesh_anew(dim, remarks);
    gmsh::model::mesh::setOrder(2);
  }
}

} // namespace

void follow_geometry(int dim, int degree, const Request& request, Remarks& remarks) {
  constexpr std::size_t most_edges = 500;
  if (request.may_remesh)
    limit_bends(dim, remarks);
  // In 2D a high degree costs little, and lets a resumed run ask for more.
  const double aim = dim == 2 ? std::min(request.wall_gap, 1e-10) : request.wall_gap;
  std::vector<Gap> gaps = raise_degree(dim, degree, aim, request.may_remesh);
  for (int round = 0; dim == 2 && request.may_remesh && round < 7; ++round) {
    const auto needs_edges = [&](const Gap& gap) {
      return gap.share > request.wall_gap && gap.n_elements < most_edges;
    };
    if (std::none_of(gaps.begin(), gaps.end(), needs_edges))
      break;
    for (const Gap& gap : gaps)
      if (needs_edges(gap))
        gmsh::model::mesh::setTransfiniteCurve(gap.entity, static_cast<int>(2 * gap.n_elements + 1));
    mesh_anew(dim, remarks);
    gaps = raise_degree(dim, degree, aim, true);
  }
  remarks.wall_gap = largest(gaps, &Gap::length);
  // An entity without a chart has no nearest points.
  clear_log();
}

} // namespace emapr::mesher
