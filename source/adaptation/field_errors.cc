#include <emapr/adaptation/field_errors.h>

#include <emapr/base/mpi.h>
#include <emapr/time/state.h>

#include <cmath>

namespace emapr {

FieldErrors::Estimate FieldErrors::of(const FieldVectors& fields, const Vector& scales) {
  const Space& space = problem_.space;
  Estimate estimate{0, {Vector(space.n_cells()), 2.0 * (space.sizes().order + 1) / space.dim()}};
  for (FieldId field = 0; field < problem_.equations.n_fields(); ++field) {
    if (scales[field] == 0)
      continue;
    const bool has_solids = field != velocity_field && problem_.scalars[field - 1].media.size() > 1;
    const double volume = space.measures().volume + (has_solids ? space.measures().solid_volume : 0);
    const std::vector<CellError> errors =
        field == velocity_field ? cells_.of_velocity(fields[field]) : cells_.of_scalar(fields[field]);
    double sum = 0;
    for (int cell = 0; cell < space.n_cells(); ++cell) {
      const bool lives_here = has_solids || !problem_.mesh.cells[cell].is_solid();
      const double square =
          lives_here ? space.volume(cell) / volume * std::pow(errors[cell].value / scales[field], 2) : 0;
      sum += square;
      estimate.squares.of_cells[cell] = std::max(estimate.squares.of_cells[cell], square);
    }
    estimate.error = std::max(estimate.error, std::sqrt(mpi::sum(sum, space.comm())));
  }
  return estimate;
}

FieldErrors::Estimate FieldErrors::of(const State& state, const Vector& scales) {
  FieldVectors fields{state.velocity()};
  for (const ScalarState& scalar : state.scalars)
    fields.push_back(scalar.at_nodes);
  return of(fields, scales);
}

} // namespace emapr
