#include <emapr/base/error.h>
#include <emapr/forms/scalar_load.h>
#include <emapr/space/cell_values.h>
#include <emapr/space/face_data.h>

namespace emapr {

namespace {

bool is_data(const Field& field) {
  return !field.is_zero() && !field.depends_on_scalars();
}

} // namespace

ScalarLoad::ScalarLoad(const Scalar& scalar)
    : Term({scalar.properties.name + " load", Role::source, scalar.field, {}}), space_(scalar.space.flow()),
      scalar_(scalar), faces_(space_, face_degree(space_.sizes())),
      of_source_(std::size_t{1} * space_.n_batches() * space_.sizes().n_nodes) {
  for (const Medium& medium : scalar.media)
    if (is_data(medium.source)) {
      sources_.emplace_back(&medium, FieldSampler(medium.source, space_.dim(), 1));
      of_sources_ |= medium.source.variables();
    }
  for (const ScalarCondition& condition : scalar.boundary.conditions())
    of_fluxes_ |= is_data(condition.flux) ? condition.flux.variables() : 0;
}

void ScalarLoad::set_time(double t) {
  if (is_current_)
    return;
  agree_on_errors(space_.comm(), [&] {
    if (!is_source_current_ && !sources_.empty())
      integrate_source(t);
    moments_ = of_source_;
    subtract_fluxes(t);
  });
  is_source_current_ = (of_sources_ & bit_of(Variable::t)) == 0;
  is_current_ = is_source_current_ && (of_fluxes_ & bit_of(Variable::t)) == 0;

  const std::size_t n = space_.sizes().n_nodes;
  largest_rate_ = 0;
  for (int cell = 0; cell < space_.n_cells(); ++cell) {
    double sum = 0;
    for (std::size_t node = 0; node < n; ++node)
      sum += std::abs(moments_[cell / simd_width * n + node][cell % simd_width]);
    if (const double capacity = scalar_.capacity[cell / simd_width][cell % simd_width]; capacity > 0)
      largest_rate_ = std::max(largest_rate_, sum / (capacity * space_.volume(cell)));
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
  for (auto& [medium, source] : sources_)
    for (int batch = 0; batch < space_.n_batches(); ++batch) {
      const Simd& capacity = medium->capacity[batch];
      if (max_of_lanes(capacity) == 0)
        continue;
      values.reinit(batch);
      source.sample(batch, space_.n_lanes(batch), values.positions(), rule.size(), t, samples.data());
      for (Simd& sample : samples) {
        for (int lane = 0; lane < simd_width; ++lane)
          if (capacity[lane] > 0)
            source_range_.include(sample[lane]);
        sample *= capacity;
      }
      points.reinit(space_.geometry(batch));
      points.test_scalar(false, 1, samples.data(), &of_source_[std::size_t{1} * batch * space_.sizes().n_nodes]);
    }
}

void ScalarLoad::subtract_fluxes(double t) {
  fluxes_.assign(scalar_.boundary.conditions().size(), 0);
  flux_range_ = {};
  const auto flux_of = [&](int b) {
    const Field& flux = scalar_.boundary.conditions()[b].flux;
    return is_data(flux) ? &flux : nullptr;
  };
  for (const auto& [face, point, value] : face_data(scalar_.boundary.faces(), faces_, space_.dim(), t, flux_of)) {
    flux_range_.include(value);
    fluxes_[face->boundary] += point.weight * value;
    faces_.add_scalar_test(point, -point.weight * value,
                           &moments_[std::size_t{1} * (face->cell / simd_width) * space_.sizes().n_nodes]);
  }
}

} // namespace emapr
