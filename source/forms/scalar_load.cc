#include <emapr/base/error.h>
#include <emapr/forms/scalar_load.h>
#include <emapr/space/cell_values.h>
#include <emapr/space/given_field.h>

namespace emapr {

ScalarLoad::ScalarLoad(const Scalar& scalar, const BoundaryConditions& boundary)
    : Term({scalar.settings.name + " load", Role::source, scalar.field, {}}), space_(scalar.space.flow()),
      settings_(scalar.settings), boundary_(boundary), faces_(space_, face_degree(space_.sizes())),
      source_(settings_.source, space_.dim(), 1), is_source_current_(settings_.source.is_zero()),
      of_source_(std::size_t{1} * space_.n_batches() * space_.sizes().n_nodes) {}

void ScalarLoad::set_time(double t) {
  if (is_current_)
    return;
  agree_on_errors(space_.comm(), [&] {
    if (!is_source_current_)
      integrate_source(t);
    moments_ = of_source_;
    subtract_fluxes(t);
  });
  is_source_current_ = !settings_.source.depends_on_time();
  is_current_ = is_source_current_ &&
                std::none_of(settings_.fluxes.begin(), settings_.fluxes.end(), std::mem_fn(&Field::depends_on_time));

  const std::size_t n = space_.sizes().n_nodes;
  largest_rate_ = 0;
  for (int cell = 0; cell < space_.n_cells(); ++cell) {
    double sum = 0;
    for (std::size_t node = 0; node < n; ++node)
      sum += std::abs(moments_[cell / simd_width * n + node][cell % simd_width]);
    largest_rate_ = std::max(largest_rate_, sum / space_.volume(cell));
  }
}

void ScalarLoad::add_residual(int batch, double factor, const CellFields& /*w*/, CellFields& result) const {
  EMAPR_ASSERT(moments_.size() == of_source_.size());
  for (std::size_t node = 0, n = space_.sizes().n_nodes; node < n; ++node)
    result.scalar(signature.tests)[node] -= factor * moments_[batch * n + node];
}

void ScalarLoad::integrate_source(double t) {
  const Quadrature rule = simplex_quadrature(space_.dim(), load_degree(space_));
  CellValues values(space_, rule.points);
  CellPoints points(space_.element(), rule);
  std::fill(of_source_.begin(), of_source_.end(), Simd{});
  source_range_ = {};
  std::vector<Simd> samples(rule.size());
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    values.reinit(batch);
    source_.sample(batch, space_.n_lanes(batch), values.positions(), rule.size(), t, samples.data());
    for (const Simd& sample : samples)
      for (int lane = 0; lane < space_.n_lanes(batch); ++lane)
        source_range_.include(sample[lane]);
    points.reinit(space_.geometry(batch));
    points.test_scalar(false, 1, samples.data(), &of_source_[std::size_t{1} * batch * space_.sizes().n_nodes]);
  }
}

void ScalarLoad::subtract_fluxes(double t) {
  fluxes_.assign(settings_.fluxes.size(), 0);
  flux_range_ = {};
  for (const BoundaryFace& face : boundary_.faces()) {
    const Field& flux = settings_.fluxes[face.boundary];
    if (flux.is_zero())
      continue;
    for (const FacePoint& point : faces_.points(face.cell, face.face)) {
      const double value = value_of(flux, space_.dim(), point.position, t)[0];
      flux_range_.include(value);
      fluxes_[face.boundary] += point.weight * value;
      faces_.add_scalar_test(point, -point.weight * value,
                             &moments_[std::size_t{1} * (face.cell / simd_width) * space_.sizes().n_nodes]);
    }
  }
}

} // namespace emapr
