#pragma once

#include <emapr/algebra/unknown_layout.h>
#include <emapr/input/case.h>
#include <emapr/mesh/measures.h>
#include <emapr/space/cell_map.h>
#include <emapr/space/curved_batch.h>
#include <emapr/space/number_unknowns.h>

#include <optional>

namespace emapr {

/// Those of the element that a discretization asks for.
ElementSizes element_sizes(int dim, const Discretization& discretization);

/// The shrunken velocity and pressure on one rank's cells, in batches of one cell for each SIMD lane.
///
/// A Vector holds the local velocity unknowns, ghosts included and up to date, then each cell's mean pressure. The
/// spaces are those of Li and Rui, section 4; doc/method.md explains the shrinking.
class Space : public UnknownLayout {
public:
  /// Collective. It keeps a reference to the mesh. The conditions, one for each boundary, matter only where slip walls
  /// are not flat.
  Space(const Mesh& mesh, const Discretization& discretization, const std::vector<BoundaryCondition>& conditions = {});

  const Mesh& mesh() const { return mesh_; }
  const MeshMeasures& measures() const { return measures_; }
  int dim() const { return mesh_.dim; }
  const Element& element() const { return element_; }
  const ElementSizes& sizes() const { return element_.sizes; }
  const CellMap& cell_map(int batch) const {
    return *cell_maps_[geometry_[batch].turns.empty() ? 0 : 1][geometry_[batch].curved ? 1 : 0];
  }

  /// From a node's unknowns to the cell's velocity there. It is the identity but on turned periodic sides.
  Rotation turn_at(int cell, int node) const;
  /// Applies those, or their inverses, to a list of the cell's first n unknowns whose entries are `stride` apart.
  void turn(int cell, double* values, int n, int stride = 1) const { apply_turns(cell, values, n, stride, false); }
  void turn_back(int cell, double* values, int n, int stride = 1) const { apply_turns(cell, values, n, stride, true); }

  /// On any rank.
  bool has_curved_batches() const { return curved_tables_.has_value(); }
  /// Only if it has curved batches.
  const CurvedTables& curved_tables() const { return *curved_tables_; }
  /// See SealedFaces.
  bool is_sealed(int cell, int face) const { return (sealed_[cell] >> face & 1) != 0; }

  /// Whether u*, the velocity that the formulation tests with and reports, is Πu and not u.
  bool reconstructs() const { return reconstructs_; }
  Part starred() const { return reconstructs_ ? Part::reconstructed : Part::whole; }
  /// The polynomial degree of u* on a straight cell.
  int starred_degree() const { return reconstructs_ ? sizes().order : element_.basis.degree(); }

  const BatchGeometry& geometry(int batch) const { return geometry_[batch]; }
  double volume(int cell) const { return volumes_[cell]; }
  /// 1 in the lanes that have a cell of the fluid, and 0 in the others. In a solid all unknowns are fixed.
  const Simd& fluid(int batch) const { return fluid_[batch]; }
  const std::vector<Simd>& fluid() const { return fluid_; }
  const Vector& volumes() const { return volumes_; }
  /// 1 over the least height of the simplex through the cell's corners.
  double inverse_height(int cell) const;
  /// The typical size before the mesh was adapted.
  double first_cell_size() const;
  /// The d-th root of the mean volume, over all ranks.
  double typical_cell_size() const {
    return std::pow((measures_.volume + measures_.solid_volume) / static_cast<double>(mesh_.n_global_cells),
                    1.0 / dim());
  }
  /// The first of an outer node's components, which follow each other in the cell's list.
  int node_unknown(int cell, int node) const { return unknowns(cell)[std::ptrdiff_t{node} * dim()]; }
  /// This rank's velocity unknowns, ghosts included.
  int n_velocities() const { return numbering().n_local(); }
  Vector zero_vector() const { return Vector(n_velocities() + n_cells()); }
  /// Where a vector's pressures begin.
  double* pressure(Vector& vector) const { return vector.data() + n_velocities(); }
  const double* pressure(const Vector& vector) const { return vector.data() + n_velocities(); }

  /// On all ranks together. The full counts include what shrinking removes.
  std::int64_t n_shrunken_unknowns() const { return numbering().n_global + mesh_.n_global_cells; }
  std::int64_t n_full_pressures() const { return mesh_.n_global_cells * sizes().n_pressures; }
  std::int64_t n_full_velocities() const { return numbering().n_global + n_full_pressures() - mesh_.n_global_cells; }

  std::int64_t n_full_unknowns() const { return n_full_velocities() + n_full_pressures(); }

  /// Collective. Gives all copies of a velocity unknown the same bits.
  void copy_from_owners(Vector& vector) const;

  /// Each cell's unknowns, shared ones too, and then its mean pressure. So no global numbering matters. On turned
  /// periodic sides they are the cell's own velocities.
  Vector by_cells(const Vector& vector) const;
  /// Collective. The inverse. Where cells disagree, any of them wins.
  Vector from_cells(Vector values) const;
  /// Those of CellField, as [cell][function][component].
  Vector coefficients(const Vector& vector) const;

  /// Sets a field to a vector's velocity on a batch.
  void read(int batch, const double* vector, CellField& field) const;
  void read(int batch, const Vector& vector, CellField& field) const {
    EMAPR_ASSERT(static_cast<int>(vector.size()) >= n_velocities());
    read(batch, vector.data(), field);
  }
  /// Adds this rank's contribution only: sum_shared completes the vector.
  void add_to(int batch, CellField& functional, Vector& vector) const;

private:
  Space(const Mesh& mesh, const Discretization& discretization, const std::vector<BoundaryCondition>& conditions,
        VelocityNumbering numbered);
  void add_curved_batches();
  void apply_turns(int cell, double* values, int n, int stride, bool is_back) const;

  const Mesh& mesh_;
  bool reconstructs_;
  MeshMeasures measures_;
  Element element_;
  std::vector<BatchGeometry> geometry_;
  /// As [turned][curved].
  std::array<std::array<std::unique_ptr<CellMap>, 2>, 2> cell_maps_;
  Vector volumes_;
  std::vector<Simd> fluid_;
  std::vector<SealedFaces> sealed_;
  std::optional<CurvedTables> curved_tables_;
};

} // namespace emapr
