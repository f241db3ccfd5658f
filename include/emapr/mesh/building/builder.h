#pragma once

#include <emapr/mesh/geometry/cell_shape.h>
#include <emapr/mesh/mesh.h>

#include <unordered_map>

namespace emapr {

/// A vertex of a PackedCell, by its global id.
struct Corner {
  std::int64_t vertex_id = 0;
  Point position;
  /// Of the opposite face, as in Cell.
  int boundary = Cell::inner_face;
  int surface = 0;
  bool is_interface = false;
};

/// A cell that refers to no mesh, so that it can go to another one, or to another rank.
struct PackedCell {
  std::int64_t id = 0;
  std::array<Corner, 4> corners;
  Bends bends;
  int region = 0, piece = 0;
  Details details = {};
};

/// MeshBuilder::add makes the same cell of it again.
PackedCell pack_cell(const Mesh& mesh, const Cell& cell);

CellShape shape_of(const PackedCell& cell, int dim);

/// Collective. As mpi::exchange.
std::vector<std::vector<PackedCell>> exchange_cells(const std::vector<std::vector<PackedCell>>& outgoing,
                                                    MPI_Comm comm);

/// Joins cells into a mesh, with its vertices and each cell's corners in the order that mesh.h promises.
class MeshBuilder {
public:
  /// `header` is as without_cells gives it.
  explicit MeshBuilder(Mesh header) : mesh_(std::move(header)) {}

  /// The corners may come in any order. Cells keep the order in which they are added.
  void add(const PackedCell& packed);

  /// Does not communicate.
  Mesh finish() &&;

private:
  Mesh mesh_;
  std::unordered_map<std::int64_t, int> vertex_of_id_;
};

/// The header of a mesh: its communicator, dimension, labels and global count. Periodic sides are not joined in it.
Mesh without_cells(const Mesh& mesh);

/// A mesh that one rank holds alone, with any cells in place of each. Cells and vertices get their indices as ids.
Mesh replace_cells(const Mesh& whole,
                   const std::function<void(int index, const PackedCell& cell, MeshBuilder& builder)>& replace);

} // namespace emapr
