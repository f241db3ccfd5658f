#include <emapr/analysis/shifted_inverse.h>
#include <emapr/base/mpi.h>

namespace emapr {

ShiftedInverse::ShiftedInverse(SteadyEquations& equations, Action action)
    : equations_(equations), problem_(equations.problem()), action_(action) {
  const SystemLayout& layout = equations.layout();
  const Vector& mass = equations.diagonal(Role::mass);
  const Vector sizes = equations.sizes(action);
  const auto add = [&](std::size_t place, double weight) {
    if (weight > 0) {
      places_.push_back(place);
      weights_.push_back(weight);
    }
  };
  for (const FieldId field : layout.fields()) {
    const double unit = sizes[velocity_field] / sizes[field];
    const int first = layout.offset(field);
    for (int i = first; i < first + problem_.equations.field(field).layout.numbering().n_owned; ++i)
      add(i, layout.constraints().is_fixed(i) ? 0 : unit * std::sqrt(std::max(mass[i], 0.0)));
  }
  if (!problem_.circuits)
    return;
  for (const BoundaryCondition& condition : problem_.boundary.conditions()) {
    add(n_flow() + compliances_.size(), mpi::rank(comm()) == 0 ? std::sqrt(condition.circuit.compliance) : 0);
    compliances_.push_back(condition.circuit.compliance);
  }
}

ShiftedInverse::~ShiftedInverse() {
  if (problem_.circuits)
    problem_.circuits->set_shift(0);
}

void ShiftedInverse::set_pole(double pole) {
  EMAPR_ASSERT(pole > 0);
  pole_ = pole;
  if (problem_.circuits)
    problem_.circuits->set_shift(pole);
}

Vector ShiftedInverse::pack(const Vector& whole) const {
  Vector packed(places_.size());
  for (std::size_t i = 0; i < packed.size(); ++i)
    packed[i] = weights_[i] * whole[places_[i]];
  return packed;
}

Vector ShiftedInverse::unpack(const Vector& packed) const {
  EMAPR_ASSERT(packed.size() == places_.size());
  Vector whole(n_flow() + compliances_.size());
  for (std::size_t i = 0; i < packed.size(); ++i)
    whole[places_[i]] = packed[i] / weights_[i];
  equations_.layout().sum_shared(whole);
  equations_.layout().constraints().project(whole);
  return whole;
}

Vector ShiftedInverse::noise(int seed) const {
  const SystemLayout& layout = equations_.layout();
  const int n = layout.cells().unknowns_per_cell();
  const auto random = [&](std::int64_t index) { return rounding_error(index + (std::int64_t{seed} << 48)) * 0x1p52; };
  Vector whole(n_flow());
  for (int cell = 0; cell < problem_.space.n_cells(); ++cell)
    for (int i = 0; i < n; ++i)
      whole[layout.cells().unknowns(cell)[i]] += random(problem_.mesh.cells[cell].id * n + i);
  layout.sum_shared(whole);
  for (std::size_t b = 0; b < compliances_.size(); ++b)
    whole.push_back(random(-2 - static_cast<std::int64_t>(b)));
  Vector packed(places_.size());
  std::transform(places_.begin(), places_.end(), packed.begin(), [&](std::size_t place) { return whole[place]; });
  return packed;
}

// The transposed equations of the circuits are their own, for −p_c.
Vector ShiftedInverse::apply(const Vector& packed, double tolerance) {
  EMAPR_ASSERT(pole_ > 0);
  const Vector x = unpack(packed);
  Vector b = equations_.times_mass(x);
  Vector stored(x.begin() + n_flow(), x.end());
  if (problem_.circuits) {
    mpi::sum_each(stored, comm());
    Vector force(b.size());
    problem_.circuits->add_force_of(stored, force);
    equations_.layout().sum_shared(force);
    equations_.layout().constraints().project(force);
    add_scaled(b, 1, force);
  }
  Vector y = equations_.solve(std::move(b), tolerance, action_, pole_);
  if (problem_.circuits)
    for (const double pressure : problem_.circuits->shifted_pressures(stored, y))
      y.push_back(pressure);
  return y;
}

FieldVectors ShiftedInverse::fields_of(Vector whole) const {
  whole.resize(n_flow());
  return equations_.layout().split(whole);
}

double ShiftedInverse::mass_product(const Vector& z, const Vector& x) {
  double sum = equations_.dot(z, equations_.times_mass(x));
  for (std::size_t b = 0; b < compliances_.size(); ++b)
    sum -= compliances_[b] * z[n_flow() + b] * x[n_flow() + b];
  return sum;
}

} // namespace emapr
