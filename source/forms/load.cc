#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/element/quadrature.h>
#include <emapr/forms/load.h>
#include <emapr/space/cell_points.h>
#include <emapr/space/cell_values.h>
#include <emapr/space/face_data.h>
#include <emapr/space/given_field.h>

namespace emapr {

Load::Load(const Space& space, Field field, Kind kind)
    : Term({"load", Role::source, velocity_field, {}}), space_(space), field_(std::move(field)),
      sampler_(field_, space.dim(), space.dim()), kind_(kind), is_current_(field_.is_zero()),
      reconstructs_(kind == Kind::value && space.reconstructs()),
      batch_size_(space.dim() * (reconstructs_ ? space.sizes().n_nodes : space.sizes().n_scalars)) {}

Load::Load(const Space& space, Field force, const BoundaryConditions& boundary)
    : Load(space, std::move(force), Kind::value) {
  boundary_ = &boundary;
  split_.emplace(space, boundary);
  hydrostatic_.origin = split_->origin();
  are_pressures_current_ = boundary.is_closed();
  if (!are_pressures_current_)
    faces_.emplace(space, face_degree(space.sizes()));
}

void Load::set_uniform_force(const Point& force) {
  is_current_ = is_current_ && force == uniform_force_;
  uniform_force_ = force;
}

double Load::excess(double value, double part, double size, double& round_off) {
  constexpr double epsilon = std::numeric_limits<double>::epsilon();
  if (std::abs(value - part) <= 4 * epsilon * size)
    return 0;
  round_off = std::max(round_off, epsilon / 2 * size);
  return value - part;
}

double Load::data_error(double typical_pressure) const {
  const double h = space_.typical_cell_size();
  const double round_off = mpi::max(force_round_off_ * h + pressure_round_off_, space_.comm());
  const double rest = mpi::max(magnitude_ + boundary_magnitude_, space_.comm()) * h;
  return round_off > 0 ? round_off / std::max(rest, typical_pressure) : 0;
}

void Load::set_time(double t) {
  if (split_ && !(is_current_ && are_pressures_current_)) {
    const HydrostaticPressure last = hydrostatic_;
    agree_on_errors(space_.comm(), [&] { hydrostatic_ = split_->at(field_, uniform_force_, t); });
    is_current_ = is_current_ && hydrostatic_.gradient == last.gradient;
    are_pressures_current_ = boundary_->is_closed();
  }
  if (!is_current_)
    agree_on_errors(space_.comm(), [&] { integrate(t); });
  is_current_ = !field_.depends_on_time();
  if (!are_pressures_current_)
    agree_on_errors(space_.comm(), [&] { integrate_pressures(t); });
}

void Load::try_time(double t) {
  if (!are_pressures_current_)
    agree_on_errors(space_.comm(), [&] { integrate_pressures(t); });
  are_pressures_current_ = boundary_ == nullptr || boundary_->is_closed();
  if (!field_.depends_on_time())
    return;
  CellValues values(space_, {space_.element().basis.quadrature(load_degree(space_)).points.front()});
  std::vector<Point> points;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    values.reinit(batch);
    for (const Point& point : points_of_lanes(values.positions(), space_.dim(), 1, space_.n_lanes(batch)))
      points.push_back(point);
  }
  agree_on_errors(space_.comm(), [&] { values_of(field_, space_.dim(), points, t); });
}

void Load::integrate_pressures(double t) {
  const auto& conditions = boundary_->conditions();
  pushes_.clear();
  boundary_magnitude_ = pressure_round_off_ = 0;
  const bool has_head = hydrostatic_.level != 0 || !is_zero(hydrostatic_.gradient);
  const auto pressure_of = [&](int b) {
    return conditions[b].is_open() && (has_head || !conditions[b].pressure.is_zero()) ? &conditions[b].pressure
                                                                                      : nullptr;
  };
  for (const auto& [face, point, pressure] : face_data(boundary_->faces(), *faces_, space_.dim(), t, pressure_of)) {
    double size = std::abs(hydrostatic_.level);
    for (int c = 0; c < space_.dim(); ++c)
      size += std::abs(hydrostatic_.gradient[c]) * (std::abs(point.position[c]) + std::abs(hydrostatic_.origin[c]));
    const double value = excess(pressure, hydrostatic_(point.position), size, pressure_round_off_);
    if (value != 0)
      pushes_[face->cell / simd_width].emplace_back(point, -value * point.weight * point.normal);
    boundary_magnitude_ = std::max(boundary_magnitude_, std::abs(value) / space_.typical_cell_size());
  }
  are_pressures_current_ = std::none_of(conditions.begin(), conditions.end(),
                                        [](const auto& condition) { return condition.pressure.depends_on_time(); });
}

void Load::sample_values(int batch, const Simd* positions, int n_points, double t, std::vector<Simd>& samples) {
  const int dim = space_.dim();
  samples.resize(std::size_t{1} * n_points * dim);
  sampler_.sample(batch, space_.n_lanes(batch), positions, n_points, t, samples.data());
  for (int c = 0; c < dim; ++c) {
    const double part = hydrostatic_.gradient[c];
    for (int q = 0; q < n_points && (part != 0 || uniform_force_[c] != 0); ++q)
      for (int lane = 0; lane < space_.n_lanes(batch); ++lane)
        samples[q * dim + c][lane] =
            excess(samples[q * dim + c][lane] + uniform_force_[c], part, std::abs(part), force_round_off_);
  }
  Simd largest_square{};
  for (std::ptrdiff_t q = 0; q < n_points; ++q)
    largest_square = max_each(largest_square, sum_of_squares(&samples[q * dim], dim));
  magnitude_ = std::max(magnitude_, std::sqrt(max_of_lanes(largest_square)));
}

void Load::integrate(double t) {
  const Quadrature rule = space_.element().basis.quadrature(load_degree(space_));
  CellValues values(space_, rule.points);
  CellPoints points(space_.element(), rule);
  moments_.resize(std::size_t{1} * space_.n_batches() * batch_size_);
  magnitude_ = force_round_off_ = 0;
  std::vector<Simd> samples;
  CellField functional;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    const BatchGeometry& geometry = space_.geometry(batch);
    values.reinit(batch);
    if (kind_ == Kind::value)
      sample_values(batch, values.positions(), rule.size(), t, samples);
    else
      samples = gradients_of(field_, space_.dim(), values.positions(), rule.size(), space_.n_lanes(batch), t,
                             geometry.volume);
    points.reinit(geometry);
    functional.clear(space_.sizes());
    // On a straight cell, Πv has the Lagrange functions of Π¹v.
    const bool is_piola = reconstructs_ && geometry.curved;
    if (kind_ == Kind::gradient)
      points.test_gradients(Part::whole, 1, samples.data(), functional);
    else
      points.test_values(is_piola        ? Part::reconstructed
                         : reconstructs_ ? Part::lagrange
                                         : Part::whole,
                         1, samples.data(), functional);
    std::copy_n(is_piola ? functional.remainder.data() : functional.coefficients.data(), batch_size_,
                &moments_[std::size_t{1} * batch * batch_size_]);
  }
}

void Load::add_residual(int batch, double factor, const CellFields& /*w*/, CellFields& result) const {
  CellField& functional = result.velocity;
  if (!moments_.empty()) {
    const Simd* moments = &moments_[std::size_t{1} * batch * batch_size_];
    const bool tests_coefficients = !reconstructs_ || !space_.geometry(batch).curved;
    for (int i = 0; tests_coefficients && i < batch_size_; ++i)
      functional.coefficients[i] -= factor * moments[i];
    for (int i = 0; reconstructs_ && i < batch_size_; ++i)
      functional.remainder[i] -= factor * moments[i];
  }
  if (const auto found = pushes_.find(batch); found != pushes_.end())
    for (const auto& [point, push] : found->second)
      faces_->add_test(point, space_.starred(), -factor * push, functional);
}

} // namespace emapr
