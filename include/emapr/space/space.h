#pragma once

#include <emapr/input/case.h>
#include <emapr/mesh/measures.h>
#include <emapr/space/cell_map.h>
#include <emapr/space/ghost_exchange.h>

namespace emapr {

ElementSizes element_sizes(int dim, const Discretization& discretization);

/// The shrunken velocity and pressure on one rank's cells, in batches of one cell for each SIMD lane.
///
/// A Vector holds the local velocity unknowns, ghosts included and up to date, then each cell's mean pressure.
class Space {
public:
  Space(const Mesh& mesh, const Discretization& discretization);

  const Mesh& mesh() const { return mesh_; }
  const MeshMeasures& measures() const { return measures_; }
  MPI_Comm comm() const { return mesh_.comm; }
  int dim() const { return mesh_.dim; }
  const Element& element() const { return element_; }
  const ElementSizes& sizes() const { return element_.sizes; }
  const Numbering& numbering() const { return numbering_; }
  const GhostExchange& exchange() const { return exchange_; }
  const CellMap& cell_map() const { return *cell_map_; }

  /// Whether u*, the velocity that the formulation tests with and reports, is Πu and not u.
  bool reconstructs() const { return reconstructs_; }
  int starred_degree() const { return reconstructs_ ? sizes().order : element_.basis.degree(); }

  int n_cells() const { return static_cast<int>(mesh_.cells.size()); }
  int n_batches() const { return static_cast<int>(geometry_.size()); }
  int n_lanes(int batch) const { return std::min(simd_width, n_cells() - batch * simd_width); }
  const BatchGeometry& geometry(int batch) const { return geometry_[batch]; }
  double volume(int cell) const { return volumes_[cell]; }
  const Vector& volumes() const { return volumes_; }
  /// Of the whole mesh.
  double typical_cell_size() const {
    return std::pow(measures_.volume / static_cast<double>(mesh_.n_global_cells), 1.0 / dim());
  }
  /// From a gradient on the reference cell.
  Point physical_gradient(int cell, const Point& reference) const;
  const int* unknowns(int cell) const { return &numbering_.of_cells[std::size_t{1} * cell * sizes().n_unknowns]; }

  int n_velocities() const { return numbering_.n_local(); }
  Vector zero_vector() const { return Vector(n_velocities() + n_cells()); }
  double* pressure(Vector& vector) const { return vector.data() + n_velocities(); }
  const double* pressure(const Vector& vector) const { return vector.data() + n_velocities(); }

  /// On all ranks together. The full counts include what shrinking removes.
  std::int64_t n_shrunken_unknowns() const { return numbering_.n_global + mesh_.n_global_cells; }
  std::int64_t n_full_pressures() const { return mesh_.n_global_cells * sizes().n_pressures; }
  std::int64_t n_full_velocities() const { return numbering_.n_global + n_full_pressures() - mesh_.n_global_cells; }

  void read(int batch, const Vector& vector, CellField& field) const;
  /// Adds this rank's contribution only: sum_shared completes the vector.
  void add_to(int batch, CellField& functional, Vector& vector) const;

private:
  const Mesh& mesh_;
  bool reconstructs_;
  MeshMeasures measures_;
  Element element_;
  Numbering numbering_;
  GhostExchange exchange_;
  std::vector<BatchGeometry> geometry_;
  std::unique_ptr<CellMap> cell_map_;
  Vector volumes_;
};

} // namespace emapr
