#include <emapr/base/mpi.h>
#include <emapr/mesh/adaptation/forest.h>
#include <emapr/space/cell_points.h>
#include <emapr/space/slip_boundary.h>
#include <emapr/space/space.h>

#include <algorithm>

namespace emapr {

ElementSizes element_sizes(int dim, const Discretization& discretization) {
  return {dim, discretization.order, discretization.element != ElementKind::bubble};
}

Space::Space(const Mesh& mesh, const Discretization& discretization, const std::vector<BoundaryCondition>& conditions)
    : Space(mesh, discretization, conditions, number_unknowns(mesh, Basis(element_sizes(mesh.dim, discretization)))) {}

Space::Space(const Mesh& mesh, const Discretization& discretization, const std::vector<BoundaryCondition>& conditions,
             VelocityNumbering numbered)
    : UnknownLayout(std::move(numbered.numbering), element_sizes(mesh.dim, discretization).n_unknowns, mesh.comm),
      mesh_(mesh), reconstructs_(discretization.reconstructs()), measures_(measure(mesh)),
      element_(element_sizes(mesh.dim, discretization)), geometry_(batch_geometry(mesh)), sealed_(mesh.cells.size()) {
  for (const Cell& cell : mesh.cells)
    volumes_.push_back(curved_volume(mesh, cell));
  fluid_.resize(n_batches());
  for (int cell = 0; cell < n_cells(); ++cell)
    fluid_[cell / simd_width][cell % simd_width] = mesh.cells[cell].is_solid() ? 0 : 1;
  // Spare lanes repeat the last cell.
  for (const auto& [cell, node, rotation] : numbered.turns)
    for (int lane = cell % simd_width; lane <= (cell + 1 == n_cells() ? simd_width - 1 : cell % simd_width); ++lane)
      geometry_[cell / simd_width].turns.push_back({lane, node, rotation});
  cell_maps_[0][0] = make_cell_map(element_);
  sealed_ = find_sealed_faces(*this, conditions);
  add_curved_batches();
  for (const int curved : {0, 1})
    if (cell_maps_[0][curved] && !numbered.turns.empty())
      cell_maps_[1][curved] = make_turned_cell_map(sizes(), *cell_maps_[0][curved]);
}

void Space::add_curved_batches() {
  std::vector<bool> is_curved(n_batches());
  for (int cell = 0; cell < n_cells(); ++cell)
    if (mesh_.cells[cell].is_curved() || sealed_[cell] != 0)
      is_curved[cell / simd_width] = true;
  if (!mpi::any(std::count(is_curved.begin(), is_curved.end(), true) > 0, comm()))
    return;
  const bool has_seals = std::any_of(sealed_.begin(), sealed_.end(), [](SealedFaces faces) { return faces != 0; });
  const std::vector<Point>& sites =
      curved_tables_.emplace(element_.basis, mesh_.shape_degree, has_seals).sampling.points;
  CellPoints points(element_, unweighted(sites));
  cell_maps_[0][1] = make_curved_cell_map(sizes(), *cell_maps_[0][0], *curved_tables_);
  for (int batch = 0; batch < n_batches(); ++batch)
    if (is_curved[batch])
      geometry_[batch].curved =
          make_curved_batch(mesh_, element_, *curved_tables_, sealed_, batch, geometry_[batch], points);
}

Rotation Space::turn_at(int cell, int node) const {
  for (const NodeTurn& turn : geometry_[cell / simd_width].turns)
    if (turn.cell == cell % simd_width && turn.node == node)
      return turn.rotation;
  return {};
}

void Space::apply_turns(int cell, double* values, int n, int stride, bool is_back) const {
  for (const auto& [lane, node, rotation] : geometry_[cell / simd_width].turns) {
    if (lane != cell % simd_width || node * dim() >= n)
      continue;
    const auto entry = [&, first = node * dim()](int c) -> double& {
      return values[std::ptrdiff_t{first + c} * stride];
    };
    const Point given(entry(0), entry(1), dim() == 3 ? entry(2) : 0);
    for (int c = 0; c < dim(); ++c)
      entry(c) = (is_back ? rotation.back(given) : rotation(given))[c];
  }
}

// The height over the face opposite a corner is 1 / |∇λ|.
double Space::inverse_height(int cell) const {
  double largest = 0;
  for (int corner = 0; corner <= dim(); ++corner) {
    Point gradient;
    for (int c = 0; c < dim(); ++c)
      gradient[c] = geometry_[cell / simd_width].barycentric_gradient(corner, c)[cell % simd_width];
    largest = std::max(largest, norm(gradient));
  }
  return largest;
}

void Space::copy_from_owners(Vector& vector) const {
  std::fill(vector.begin() + numbering().n_owned, vector.begin() + n_velocities(), 0);
  exchange().sum_shared(vector);
}

double Space::first_cell_size() const {
  const auto n_first = static_cast<double>(first_mesh(mesh_).n_global_cells);
  return typical_cell_size() * std::pow(static_cast<double>(mesh_.n_global_cells) / n_first, 1.0 / dim());
}

Vector Space::by_cells(const Vector& vector) const {
  const int n = sizes().n_unknowns;
  Vector values;
  for (int cell = 0; cell < n_cells(); ++cell) {
    for (int slot = 0; slot < n; ++slot)
      values.push_back(vector[unknowns(cell)[slot]]);
    turn(cell, &values[values.size() - n], n);
    values.push_back(pressure(vector)[cell]);
  }
  return values;
}

Vector Space::from_cells(Vector values) const {
  const int n = sizes().n_unknowns;
  Vector vector = zero_vector();
  for (int cell = 0; cell < n_cells(); ++cell) {
    double* own = &values[std::size_t{1} * cell * (n + 1)];
    turn_back(cell, own, n);
    for (int slot = 0; slot < n; ++slot)
      vector[unknowns(cell)[slot]] = own[slot];
    pressure(vector)[cell] = own[n];
  }
  copy_from_owners(vector);
  return vector;
}

Vector Space::coefficients(const Vector& vector) const {
  Vector values;
  values.reserve(std::size_t{1} * n_cells() * sizes().n_scalars * dim());
  CellField u;
  for (int batch = 0; batch < n_batches(); ++batch) {
    read(batch, vector, u);
    for (int lane = 0; lane < n_lanes(batch); ++lane)
      for (int i = 0; i < sizes().n_scalars * dim(); ++i)
        values.push_back(u.coefficients[i][lane]);
  }
  return values;
}

void Space::read(int batch, const double* vector, CellField& field) const {
  CellUnknowns values;
  gather(batch, vector, values.data());
  cell_map(batch).expand(geometry_[batch], values.data(), field);
}

void Space::add_to(int batch, CellField& functional, Vector& vector) const {
  CellUnknowns values;
  cell_map(batch).collect(geometry_[batch], functional, values.data());
  scatter(batch, values.data(), vector);
}

} // namespace emapr
