#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/forms/circuits.h>
#include <emapr/space/given_field.h>

namespace emapr {

std::vector<Circuits::Outlet> Circuits::outlets_of(const BoundaryConditions& boundary) {
  std::vector<Outlet> outlets;
  for (std::size_t b = 0; b < boundary.conditions().size(); ++b)
    if (const Circuit& circuit = boundary.conditions()[b].circuit; circuit.is_set())
      outlets.push_back({static_cast<int>(b), circuit, circuit.distal_resistance});
  return outlets;
}

int Circuits::outlet_of(int boundary) const {
  const auto found =
      std::find_if(outlets_.begin(), outlets_.end(), [&](const Outlet& one) { return one.boundary == boundary; });
  return found == outlets_.end() ? -1 : static_cast<int>(found - outlets_.begin());
}

// A face without a circuit adds zero to the first.
Numbering Circuits::number_outlets() const {
  Numbering numbering = shared_by_all(static_cast<int>(outlets_.size()), space_.comm());
  for (const Cell& cell : space_.mesh().cells)
    for (int face = 0; face <= space_.dim(); ++face)
      numbering.of_cells.push_back(std::max(0, outlet_of(cell.boundary[face])));
  return numbering;
}

Circuits::Circuits(const Space& space, const BoundaryConditions& boundary)
    : Term({"circuits", Role::source, velocity_field, {velocity_field}}), space_(space), boundary_(boundary),
      outlets_(outlets_of(boundary)), layout_(number_outlets(), space.dim() + 1, space.comm()),
      fluxes_(space.n_batches()) {
  const FaceValues values(space, face_degree(space.sizes()));
  for (const BoundaryFace& face :
       boundary.faces_where([](const BoundaryCondition& one) { return one.circuit.is_set(); })) {
    Fluxes& fluxes = fluxes_[face.cell / simd_width][face.face];
    fluxes.outlets[face.cell % simd_width] = outlet_of(face.boundary);
    for (const FacePoint& point : values.points(face.cell, face.face))
      values.add_test(point, space.starred(), point.weight * point.normal, fluxes.functional);
  }
}

Vector Circuits::initial_pressures() const {
  Vector pressures(boundary_.conditions().size());
  for (const Outlet& outlet : outlets_)
    if (outlet.circuit.compliance > 0)
      pressures[outlet.boundary] =
          outlet.circuit.initial_pressure.value_or(boundary_.conditions()[outlet.boundary].pressure({}, 0)[0]);
  return pressures;
}

double Circuits::impedance_of(const Circuit& circuit, double sigma) {
  return 1 / (circuit.compliance * sigma + 1 / circuit.distal_resistance);
}

void Circuits::set_shift(double sigma) {
  for (Outlet& outlet : outlets_)
    if (outlet.circuit.compliance > 0)
      outlet.impedance = impedance_of(outlet.circuit, sigma);
}

void Circuits::add_force_of(const Vector& stored, Vector& force) const {
  for (const BoundaryFace& face : boundary_.faces())
    if (const int o = outlet_of(face.boundary); o >= 0)
      face.flux.add_to(force, -outlets_[o].impedance * outlets_[o].circuit.compliance * stored[face.boundary]);
}

Vector Circuits::shifted_pressures(const Vector& stored, const Vector& velocity) const {
  const Vector fluxes = fluxes_of(velocity);
  Vector pressures(fluxes.size());
  for (const Outlet& outlet : outlets_)
    pressures[outlet.boundary] =
        outlet.impedance * (fluxes[outlet.boundary] + outlet.circuit.compliance * stored[outlet.boundary]);
  return pressures;
}

void Circuits::set_step(double t, double sigma, double theta, const Vector& history, const Vector& old) {
  theta_ = theta;
  for (Outlet& outlet : outlets_) {
    const Circuit& circuit = outlet.circuit;
    outlet.old = old[outlet.boundary];
    if (circuit.compliance == 0)
      continue;
    outlet.outside = values_of(boundary_.conditions()[outlet.boundary].pressure, space_.dim(), {Point()}, t)[0][0];
    // The p_c′ that the step would have if p_c were p_d at the time of the terms.
    const double rate = sigma * (outlet.outside - (1 - theta) * outlet.old) / theta + history[outlet.boundary];
    outlet.impedance = impedance_of(circuit, sigma / theta);
    outlet.offset = -outlet.impedance * circuit.compliance * rate;
  }
}

Vector Circuits::fluxes_of(const Vector& velocity) const {
  Vector fluxes(boundary_.conditions().size());
  for (const BoundaryFace& face : boundary_.faces())
    if (boundary_.conditions()[face.boundary].circuit.is_set())
      fluxes[face.boundary] += face.flux.dot(velocity);
  mpi::sum_each(fluxes, space_.comm());
  return fluxes;
}

Vector Circuits::pressures_after(const Vector& old, const Vector& velocity) const {
  Vector fluxes = fluxes_of(velocity);
  if (theta_ != 1)
    combine(fluxes, theta_, fluxes, 1 - theta_, fluxes_of(old));
  Vector pressures(fluxes.size());
  for (const Outlet& outlet : outlets_) {
    const double of_terms = outlet.outside + outlet.offset + outlet.impedance * fluxes[outlet.boundary];
    if (outlet.circuit.compliance > 0)
      pressures[outlet.boundary] = (of_terms - (1 - theta_) * outlet.old) / theta_;
  }
  return pressures;
}

double Circuits::magnitude() const {
  double largest = 0;
  for (const Outlet& outlet : outlets_)
    largest = std::max(largest, std::abs(outlet.offset));
  return largest / space_.typical_cell_size();
}

void Circuits::add_residual(int batch, double factor, const CellFields& /*w*/, CellFields& result) const {
  for (const auto& [face, fluxes] : fluxes_[batch]) {
    Simd offsets{};
    for (int lane = 0; lane < simd_width; ++lane)
      offsets[lane] = outlets_[fluxes.outlets[lane]].offset;
    result.velocity.add_scaled(factor * offsets, fluxes.functional, space_.sizes());
  }
}

// The term is symmetric, so the transpose has the same two maps.
void Circuits::to_faces(int batch, Action /*action*/, const CellFields& u, Simd* values) const {
  std::fill_n(values, space_.dim() + 1, Simd{});
  if (!u.fields.has(velocity_field))
    return;
  for (const auto& [face, fluxes] : fluxes_[batch]) {
    values[face] = fluxes.functional.applied_to(u.velocity, space_.sizes());
    for (int lane = 0; lane < simd_width; ++lane)
      values[face][lane] *=
          outlets_[fluxes.outlets[lane]].circuit.resistance + outlets_[fluxes.outlets[lane]].impedance;
  }
}

void Circuits::from_faces(int batch, Action /*action*/, double factor, const Simd* values, CellFields& result) const {
  for (const auto& [face, fluxes] : fluxes_[batch])
    result.velocity.add_scaled(factor * values[face], fluxes.functional, space_.sizes());
}

std::shared_ptr<Circuits> make_circuits(const Space& space, const BoundaryConditions& boundary) {
  const std::vector<BoundaryCondition>& conditions = boundary.conditions();
  if (std::none_of(conditions.begin(), conditions.end(), [](const auto& one) { return one.circuit.is_set(); }))
    return nullptr;
  return std::make_shared<Circuits>(space, boundary);
}

} // namespace emapr
