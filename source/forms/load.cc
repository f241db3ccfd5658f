#include <emapr/base/error.h>
#include <emapr/element/quadrature.h>
#include <emapr/forms/load.h>
#include <emapr/space/contraction.h>
#include <emapr/space/given_field.h>

namespace emapr {

Load::Load(const Space& space, Field field, Kind kind)
    : space_(space), field_(std::move(field)), kind_(kind), is_current_(field_.is_zero()),
      reconstructs_(kind == Kind::value && space.reconstructs()),
      batch_size_(space.dim() * (reconstructs_ ? space.sizes().n_nodes : space.sizes().n_scalars)) {}

Load::Load(const Space& space, Field force, const BoundaryConditions& boundary)
    : Load(space, std::move(force), Kind::value) {
  boundary_ = &boundary;
  are_pressures_current_ = std::all_of(boundary.conditions().begin(), boundary.conditions().end(),
                                       [](const auto& condition) { return condition.pressure.is_zero(); });
  if (!are_pressures_current_)
    faces_.emplace(space, face_degree(space.sizes()));
}

void Load::set_time(double t) {
  if (!is_current_)
    agree_on_errors(space_.comm(), [&] { integrate(t); });
  is_current_ = !field_.depends_on_time();
  if (!are_pressures_current_)
    agree_on_errors(space_.comm(), [&] { integrate_pressures(t); });
}

void Load::integrate_pressures(double t) {
  const auto& conditions = boundary_->conditions();
  are_pressures_current_ = std::none_of(conditions.begin(), conditions.end(),
                                        [](const auto& condition) { return condition.pressure.depends_on_time(); });
  pushes_.clear();
  boundary_magnitude_ = 0;
  for (const BoundaryFace& face : boundary_->faces())
    if (const Field& pressure = conditions[face.boundary].pressure; !pressure.is_zero())
      for (const FacePoint& point : faces_->points(face.cell, face.face)) {
        const double value = value_of(pressure, space_.dim(), point.position, t)[0];
        pushes_[face.cell / simd_width].emplace_back(point, -value * point.weight * point.normal);
        boundary_magnitude_ = std::max(boundary_magnitude_, std::abs(value) / space_.typical_cell_size());
      }
}

void Load::integrate(double t) {
  const int dim = space_.dim();
  const Mesh& mesh = space_.mesh();
  const Quadrature rule = space_.element().basis.quadrature(data_degree(space_.sizes().order));
  const Tabulation at(space_.element().basis, rule.points);
  const Table& tests = kind_ == Kind::value ? at.values : at.gradients;
  const TableView integration = TableView{tests.row(0), tests.rows(), batch_size_ / dim, tests.columns()}.transposed();

  moments_.resize(std::size_t{1} * space_.n_batches() * batch_size_);
  std::vector<Simd> weighted;
  double largest_square = 0;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    const BatchGeometry& geometry = space_.geometry(batch);
    weighted.assign(std::size_t{1} * tests.rows() * dim, Simd{});
    for (int lane = 0; lane < space_.n_lanes(batch); ++lane)
      for (int q = 0; q < rule.size(); ++q) {
        const Point x = map_to_cell(mesh, mesh.cells[batch * simd_width + lane], rule.points[q]);
        const auto add_to_row = [&](int row, const Point& value) {
          for (int c = 0; c < dim; ++c)
            weighted[row * dim + c][lane] += rule.weights[q] * geometry.volume[lane] * value[c];
        };
        if (kind_ == Kind::value) {
          const Point f = value_of(field_, dim, x, t);
          largest_square = std::max(largest_square, dot(f, f));
          add_to_row(q, f);
          continue;
        }
        const auto gradient = gradient_of(field_, dim, x, t, geometry.volume[lane]);
        for (int a = 0; a < dim; ++a)
          for (int e = 0; e < dim; ++e)
            add_to_row(q * dim + a, geometry.inverse[a][e][lane] * gradient[e]);
      }
    Simd* moments = &moments_[std::size_t{1} * batch * batch_size_];
    if (dim == 2)
      contract<2>(integration, weighted.data(), moments);
    else
      contract<3>(integration, weighted.data(), moments);
  }
  magnitude_ = std::sqrt(largest_square);
}

void Load::copy_to(int batch, CellField& functional) const {
  functional.clear(space_.sizes());
  if (!moments_.empty()) {
    const Simd* moments = &moments_[std::size_t{1} * batch * batch_size_];
    std::copy_n(moments, batch_size_, functional.coefficients.begin());
    if (reconstructs_)
      std::copy_n(moments, batch_size_, functional.remainder.begin());
  }
  if (const auto found = pushes_.find(batch); found != pushes_.end())
    for (const auto& [point, push] : found->second)
      faces_->add_test(point, Part::starred, push, functional);
}

} // namespace emapr
