#include <emapr/base/mpi.h>
#include <emapr/forms/mean_velocity.h>
#include <emapr/space/cell_points.h>

namespace emapr {
namespace {

const Origin& origin_of(const Case& settings) {
  return settings.origins.at("physical properties/mean velocity");
}

std::vector<Point> held_directions(const Case& settings, const Mesh& mesh) {
  std::vector<Point> basis;
  for (const PeriodicSide& side : mesh.periodic_sides)
    if (side.sign > 0 && !side.is_turned())
      extend_basis(basis, side.motion.translation, 1e-6 * norm(side.motion.translation));
  if (basis.empty())
    origin_of(settings).refuse(
        "this needs periodic sides that a translation joins. Give an inlet a 'flow rate' instead.");
  Point across = settings.physics.mean_velocity;
  for (const Point& direction : basis)
    across = across - dot(across, direction) * direction;
  if (norm(across) > 1e-6 * norm(settings.physics.mean_velocity))
    origin_of(settings).refuse("no force can hold its part " + to_string(across, mesh.dim) +
                               ", which lies across the periodic directions. Set that to 0.");
  const std::vector<BoundaryCondition>& conditions = settings.boundary_conditions;
  if (std::any_of(conditions.begin(), conditions.end(), [](const auto& one) { return one.circuit.is_set(); }))
    origin_of(settings).refuse("this does not go with the circuit of an outlet. Remove one of them.");
  return basis;
}

UnknownLayout one_for_each(const std::vector<Point>& directions, const Space& space) {
  const auto n = static_cast<int>(directions.size());
  Numbering numbering = shared_by_all(n, space.comm());
  for (int i = 0; i < n * space.n_cells(); ++i)
    numbering.of_cells.push_back(i % n);
  return {std::move(numbering), n, space.comm()};
}

} // namespace

MeanVelocity::MeanVelocity(const Case& settings, const Space& space, double viscosity)
    : Term({"mean velocity", Role::source, velocity_field, {velocity_field}}), space_(space),
      directions_(held_directions(settings, space.mesh())), layout_(one_for_each(directions_, space)),
      volumes_(space.n_batches()), wanted_(settings.physics.mean_velocity), target_(wanted_) {
  const double length = space.measures().diameter;
  stiffness_ = 1e6 * (settings.time.is_steady() ? 10 * viscosity / (length * length) + norm(wanted_) / length
                                                : 1 / settings.time.step);
  for (int cell = 0; cell < space.n_cells(); ++cell)
    volumes_[cell / simd_width][cell % simd_width] = space.mesh().cells[cell].is_solid() ? 0 : space.volume(cell);
  CellPoints points(space.element(), rule_for_two(space.element()));
  std::vector<Simd> samples(std::size_t{1} * space.dim() * points.size());
  for (const Point& direction : directions_) {
    StoredFields& integral = integrals_.emplace_back(space, signature.reads);
    for (int batch = 0; batch < space.n_batches(); ++batch) {
      for (std::size_t i = 0; i < samples.size(); ++i)
        samples[i] = direction[i % space.dim()] * space.fluid(batch);
      scratch_.clear(signature.reads, space.sizes());
      points.reinit(space.geometry(batch));
      points.test_values(space.starred(), 1, samples.data(), scratch_.velocity);
      integral.store(batch, scratch_);
    }
  }
}

Point MeanVelocity::mean_of(const double* velocity) const {
  Vector sums(directions_.size());
  CellField u;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    space_.read(batch, velocity, u);
    for (std::size_t d = 0; d < directions_.size(); ++d) {
      integrals_[d].load(batch, scratch_);
      sums[d] += sum_of_lanes(scratch_.velocity.applied_to(u, space_.sizes()));
    }
  }
  mpi::sum_each(sums, space_.comm());
  Point mean;
  for (std::size_t d = 0; d < directions_.size(); ++d)
    mean += sums[d] / space_.measures().volume * directions_[d];
  return mean;
}

void MeanVelocity::set_step(const Point& last_force, double theta, const Vector& old) {
  last_force_ = last_force;
  target_ = theta == 1 ? wanted_ : theta * wanted_ + (1 - theta) * mean_of(old.data());
}

// The sums are those of the residual, so that the force has the same round-off as the equations.
Point MeanVelocity::force(const double* velocity) const {
  clear_sums();
  CellFields u;
  u.hold(signature.reads);
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    space_.read(batch, velocity, u.velocity);
    add_side(batch, Action::residual, u);
  }
  complete_sums();
  Point sum = last_force_;
  for (std::size_t d = 0; d < directions_.size(); ++d)
    sum += -sums()[d] * directions_[d];
  return sum;
}

void MeanVelocity::add_force_gradient(const Point& weights, Vector& velocity) const {
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    scratch_.clear(signature.reads, space_.sizes());
    for (std::size_t d = 0; d < directions_.size(); ++d)
      integrals_[d].add_to(batch, -stiffness_ / space_.measures().volume * dot(weights, directions_[d]), scratch_);
    space_.add_to(batch, scratch_.velocity, velocity);
  }
}

void MeanVelocity::add_residual(int batch, double factor, const CellFields& /*w*/, CellFields& result) const {
  for (std::size_t d = 0; d < directions_.size(); ++d)
    integrals_[d].add_to(batch, -factor * dot(last_force_, directions_[d]), result);
}

// The term is symmetric, so the transpose has the same two maps.
void MeanVelocity::to_faces(int batch, Action action, const CellFields& u, Simd* values) const {
  for (std::size_t d = 0; d < directions_.size(); ++d) {
    values[d] = action == Action::residual ? -dot(target_, directions_[d]) * volumes_[batch] : Simd{};
    if (u.fields.has(velocity_field)) {
      integrals_[d].load(batch, scratch_);
      values[d] += scratch_.velocity.applied_to(u.velocity, space_.sizes());
    }
    values[d] *= stiffness_ / space_.measures().volume;
  }
}

// All lanes have the same sums.
void MeanVelocity::from_faces(int batch, Action /*action*/, double factor, const Simd* values,
                              CellFields& result) const {
  for (std::size_t d = 0; d < directions_.size() && result.fields.has(velocity_field); ++d)
    integrals_[d].add_to(batch, factor * values[d][0], result);
}

} // namespace emapr
