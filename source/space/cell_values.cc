#include <emapr/space/cell_values.h>
#include <emapr/space/contraction.h>

namespace emapr {
namespace {

template <int dim>
void to_physical_gradient(const SimdMatrix& inverse, std::vector<Simd>& gradient) {
  for (std::size_t first = 0; first < gradient.size(); first += std::size_t{dim} * dim) {
    const auto physical = physical_gradient<dim>(inverse, &gradient[first]);
    std::copy(physical.begin(), physical.end(), &gradient[first]);
  }
}

} // namespace

CellValues::CellValues(const Space& space, std::vector<Point> points)
    : space_(space), at_(space.element().basis, std::move(points)) {
  if (space.has_curved_batches())
    curved_.emplace(space.element(), unweighted(at_.points()));
}

void CellValues::reinit(int batch) {
  batch_ = batch;
  if (is_curved())
    curved_->reinit(space_.geometry(batch));
}

void CellValues::reinit(int batch, const double* velocity) {
  reinit(batch);
  space_.read(batch, velocity, field_);
}

void CellValues::evaluate(const Table& table, int columns, const Simd* coefficients, std::vector<Simd>& result) const {
  result.resize(std::size_t{1} * table.rows() * space_.dim());
  const TableView view{table.row(0), table.rows(), columns, table.columns()};
  if (space_.dim() == 2)
    contract<2>(view, coefficients, result.data());
  else
    contract<3>(view, coefficients, result.data());
}

std::array<Simd, 3 * largest_element.n_nodes> CellValues::reconstructed_at_nodes() const {
  std::array<Simd, 3 * largest_element.n_nodes> sum;
  for (int i = 0; i < space_.dim() * space_.sizes().n_nodes; ++i)
    sum[i] = field_.coefficients[i] + field_.remainder[i];
  return sum;
}

const Simd* CellValues::velocity() {
  evaluate(at_.values(), space_.sizes().n_scalars, field_.coefficients.data(), velocity_);
  return velocity_.data();
}

const Simd* CellValues::reconstructed() {
  if (space_.sizes().is_split)
    return velocity();
  if (is_curved()) {
    reconstructed_.resize(at_.points().size() * space_.dim());
    curved_->values(Part::reconstructed, field_, reconstructed_.data());
    return reconstructed_.data();
  }
  evaluate(at_.values(), space_.sizes().n_nodes, reconstructed_at_nodes().data(), reconstructed_);
  return reconstructed_.data();
}

const Simd* CellValues::gradient() {
  if (is_curved()) {
    gradient_.resize(at_.points().size() * space_.dim() * space_.dim());
    curved_->gradients(Part::whole, field_, gradient_.data());
    return gradient_.data();
  }
  evaluate(at_.gradients(), space_.sizes().n_scalars, field_.coefficients.data(), gradient_);
  if (space_.dim() == 2)
    to_physical_gradient<2>(space_.geometry(batch_).inverse, gradient_);
  else
    to_physical_gradient<3>(space_.geometry(batch_).inverse, gradient_);
  return gradient_.data();
}

// ∇·Πu = ∇̂·û / ρ
void CellValues::find_curved_divergence() {
  const int dim = space_.dim();
  const Simd* whole = space_.reconstructs() ? nullptr : gradient();
  divergence_.assign(n_points(), Simd{});
  for (int q = 0; q < n_points(); ++q) {
    for (int c = 0; whole != nullptr && c < dim; ++c)
      divergence_[q] += whole[(q * dim + c) * dim + c];
    if (whole != nullptr)
      continue;
    for (int a = 0; a < dim; ++a)
      for (int i = 0; i < space_.sizes().n_nodes; ++i)
        divergence_[q] += at_.gradients()(q * dim + a, i) * field_.remainder[i * dim + a];
    divergence_[q] /= curved_->map(q).volume_ratio;
  }
}

// ∇·u = Σ_a ∂̂_a (J⁻¹u)_a
const Simd* CellValues::starred_divergence() {
  if (is_curved()) {
    find_curved_divergence();
    return divergence_.data();
  }
  const int dim = space_.dim();
  const int n = space_.reconstructs() ? space_.sizes().n_nodes : space_.sizes().n_scalars;
  const auto nodal = reconstructed_at_nodes();
  const Simd* u = space_.reconstructs() ? nodal.data() : field_.coefficients.data();
  std::array<Simd, largest_element.n_scalars> component;
  divergence_.assign(n_points(), Simd{});
  for (int a = 0; a < dim; ++a) {
    for (int i = 0; i < n; ++i) {
      component[i] = Simd{};
      for (int c = 0; c < dim; ++c)
        component[i] += space_.geometry(batch_).inverse[a][c] * u[i * dim + c];
    }
    contract<1, Store::add>({at_.gradients().row(a), n_points(), n, dim * at_.gradients().columns()}, component.data(),
                            divergence_.data());
  }
  return divergence_.data();
}

const Simd* CellValues::pressure(const Vector& coefficients) {
  const int n = space_.sizes().n_pressures;
  std::array<Simd, largest_element.n_pressures> local;
  std::fill_n(local.begin(), n, Simd{});
  for (int lane = 0; lane < space_.n_lanes(batch_); ++lane)
    for (int i = 0; i < n; ++i)
      local[i][lane] = coefficients[(std::size_t{simd_width} * batch_ + lane) * n + i];
  pressure_.resize(n_points());
  contract<1>({at_.pressures().row(0), n_points(), n, at_.pressures().columns()}, local.data(), pressure_.data());
  return pressure_.data();
}

const Simd* CellValues::nodal(const Vector& values, int n) {
  const int n_nodes = space_.sizes().n_nodes;
  nodal_.assign(at_.points().size() * n, Simd{});
  for (int node = 0; node < n_nodes; ++node)
    for (int c = 0; c < n; ++c) {
      Simd value{};
      for (int lane = 0; lane < space_.n_lanes(batch_); ++lane)
        value[lane] = values[((std::size_t{simd_width} * batch_ + lane) * n_nodes + node) * n + c];
      for (int q = 0; q < n_points(); ++q)
        nodal_[q * n + c] += at_.values()(q, node) * value;
    }
  return nodal_.data();
}

const Simd* CellValues::positions() {
  const int dim = space_.dim();
  const Mesh& mesh = space_.mesh();
  const CurvedBatch* curved = space_.geometry(batch_).curved.get();
  if (curved != nullptr && !curved->details.empty())
    evaluate(at_.values(), space_.sizes().n_nodes, curved->details.data(), positions_);
  else
    positions_.assign(at_.points().size() * dim, Simd{});
  for (int c = 0; c < dim; ++c) {
    Simd origin{};
    for (int lane = 0; lane < space_.n_lanes(batch_); ++lane)
      origin[lane] = mesh.vertex(mesh.cells[batch_ * simd_width + lane], 0)[c];
    for (int q = 0; q < n_points(); ++q) {
      auto row = space_.geometry(batch_).jacobian[c];
      // The quadratic part's J is linear, so its mean on the way from corner 0 is that at the middle.
      for (int a = 0; curved != nullptr && a < dim; ++a) {
        row[a] = curved->jacobian_at_corners[0][c][a];
        for (int b = 0; b < dim; ++b)
          row[a] += at_.points()[q][b] / 2 *
                    (curved->jacobian_at_corners[b + 1][c][a] - curved->jacobian_at_corners[0][c][a]);
      }
      positions_[q * dim + c] +=
          origin + row[0] * at_.points()[q][0] + row[1] * at_.points()[q][1] + row[2] * at_.points()[q][2];
    }
  }
  return positions_.data();
}

} // namespace emapr
