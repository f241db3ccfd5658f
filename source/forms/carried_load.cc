#include <emapr/forms/carried_load.h>

#include <emapr/space/cell_points.h>

namespace emapr {
namespace {

/// The û of CurvedBatch, in every cell, as [cell][node][component].
Vector pulled_back(const Space& space, const Vector& velocity) {
  const int dim = space.dim();
  Vector values;
  CellField u;
  for (int batch = 0; batch < space.n_batches(); ++batch) {
    space.read(batch, velocity, u);
    const BatchGeometry& geometry = space.geometry(batch);
    for (int lane = 0; lane < space.n_lanes(batch); ++lane)
      for (int i = 0; i < dim * space.sizes().n_nodes; ++i) {
        double& value = values.emplace_back(geometry.curved ? u.remainder[i][lane] : 0);
        for (int c = 0, j = i - i % dim; !geometry.curved && c < dim; ++c, ++j)
          value += geometry.inverse[i % dim][c][lane] * (u.coefficients[j][lane] + u.remainder[j][lane]);
      }
  }
  return values;
}

/// Integrates a field's levels over the pieces of the cells that have changed.
class PieceIntegrals {
public:
  PieceIntegrals(const Transfer& transfer, FieldId field, const std::vector<CarriedLoad::Level>& levels)
      : transfer_(transfer), space_(transfer.to), field_(field),
        is_piola_(field == velocity_field && space_.reconstructs() && !space_.sizes().is_split),
        n_functions_(field == velocity_field && !is_piola_ ? space_.sizes().n_scalars : space_.sizes().n_nodes),
        n_components_(field == velocity_field ? space_.dim() : 1) {
    const int degree = n_functions_ > space_.sizes().n_nodes ? space_.element().basis.degree() : space_.sizes().order;
    rules_ = {space_.element().basis.quadrature(2 * degree),
              space_.element().basis.quadrature(std::max(2 * degree, curved_degree(space_.sizes().order)))};
    for (const CarriedLoad::Level& level : levels)
      of_sources_.push_back(transfer.overlay.fetch(field != velocity_field ? *level.earlier
                                                   : is_piola_             ? pulled_back(transfer.from, *level.earlier)
                                                                           : transfer.from.coefficients(*level.earlier),
                                                   n_functions_ * n_components_));
  }

  /// To each level's functional, in the cell's lane.
  void add(int cell, double weight, std::vector<CellFields>& functionals) const {
    const CellShape shape = shape_of(space_.mesh(), space_.mesh().cells[cell]);
    const std::vector<Overlay::Piece>& pieces = transfer_.overlay.pieces(cell);
    const bool is_curved =
        shape.is_curved() || std::any_of(pieces.begin(), pieces.end(), [&](const Overlay::Piece& piece) {
          return transfer_.overlay.shape(piece.source).is_curved();
        });
    const bool tests_piola = is_piola_ && space_.geometry(cell / simd_width).curved;
    const double straight = shape.straight_jacobian().determinant();
    for (const Transfer::Sample& sample : transfer_.samples(cell, rules_[is_curved ? 1 : 0])) {
      const Vector& trials = transfer_.old_shapes(sample.in_source);
      const Vector& tests = transfer_.new_shapes(sample.in_cell);
      const Jacobian jacobian = shape.jacobian(sample.in_cell);
      const Jacobian push = pushing_forward(sample);
      // Πv = J v̂/ρ, whose ρ cancels that of the volume.
      const double volume =
          weight * sample.weight * std::abs(tests_piola ? straight : jacobian.determinant()) / (shape.dim == 2 ? 2 : 6);
      for (std::size_t level = 0; level < functionals.size(); ++level) {
        Point value = value_at(level, sample.source, trials);
        value = value[0] * push.columns[0] + value[1] * push.columns[1] + value[2] * push.columns[2];
        if (tests_piola)
          value = {dot(jacobian.columns[0], value), dot(jacobian.columns[1], value), dot(jacobian.columns[2], value)};
        test(volume * value, tests, tests_piola, cell % simd_width, functionals[level]);
      }
    }
  }

private:
  /// J/ρ of the source for Πu, and otherwise the identity.
  Jacobian pushing_forward(const Transfer::Sample& sample) const {
    if (!is_piola_)
      return {{Point(1, 0, 0), Point(0, 1, 0), Point(0, 0, 1)}};
    const CellShape& source = transfer_.overlay.shape(sample.source);
    Jacobian jacobian = source.jacobian(sample.in_source);
    const double volume_ratio = jacobian.determinant() / source.straight_jacobian().determinant();
    for (Point& column : jacobian.columns)
      column = 1 / volume_ratio * column;
    return jacobian;
  }

  Point value_at(std::size_t level, int source, const Vector& shapes) const {
    const double* coefficients = &of_sources_[level][std::size_t{1} * source * n_functions_ * n_components_];
    Point value;
    for (int i = 0; i < n_functions_; ++i)
      for (int c = 0; c < n_components_; ++c)
        value[c] += shapes[i] * *coefficients++;
    return value;
  }

  void test(const Point& value, const Vector& tests, bool tests_piola, int lane, CellFields& functional) const {
    const auto add_to = [&](Simd* entries) {
      for (int i = 0; i < n_functions_; ++i)
        for (int c = 0; c < n_components_; ++c)
          entries[i * n_components_ + c][lane] += tests[i] * value[c];
    };
    if (field_ != velocity_field)
      return add_to(functional.scalar(field_).data());
    if (!tests_piola)
      add_to(functional.velocity.coefficients.data());
    if (is_piola_)
      add_to(functional.velocity.remainder.data());
  }

  const Transfer& transfer_;
  const Space& space_;
  FieldId field_;
  bool is_piola_;
  int n_functions_, n_components_;
  /// For straight cells and for curved ones.
  std::array<Quadrature, 2> rules_;
  std::vector<Vector> of_sources_;
};

/// Sets a functional to the mass form of a field, in the lanes of the cells that are kept.
void set_kept_mass(const Transfer& transfer, const Equations& equations, FieldId field, int batch, const Vector& values,
                   CellFields& functional) {
  const ElementSizes& sizes = transfer.to.sizes();
  Simd is_kept{};
  for (int lane = 0; lane < transfer.to.n_lanes(batch); ++lane)
    is_kept[lane] = transfer.keeps(batch * simd_width + lane) ? 1 : 0;
  FieldPointers x(equations.n_fields());
  x[field] = values.data();
  CellFields u;
  equations.read(batch, {field}, x, u);
  const auto mask = [&](Simd* entries, int n) {
    std::transform(entries, entries + n, entries, [&](const Simd& entry) { return is_kept * entry; });
  };
  if (field == velocity_field) {
    mask(u.velocity.coefficients.data(), sizes.dim * sizes.n_scalars);
    mask(u.velocity.remainder.data(), sizes.dim * sizes.n_nodes);
  } else {
    mask(u.scalar(field).data(), sizes.n_nodes);
  }
  functional.clear({field}, sizes);
  for (const auto& term : equations.terms())
    if (term->signature.role == Role::mass && term->signature.tests == field)
      term->add_derivative(batch, 1, u, functional);
}

} // namespace

CarriedLoad::CarriedLoad(const Transfer& transfer, const Equations& equations, FieldId field,
                         const std::vector<Simd>& weights, const std::vector<Level>& levels)
    : Term({"carried field", Role::source, field, {}}), moments_(levels.size(), StoredFields(transfer.to, {field})) {
  EMAPR_ASSERT(transfer.from.sizes().n_scalars == transfer.to.sizes().n_scalars);
  const PieceIntegrals integrals(transfer, field, levels);
  std::vector<CellFields> functionals(levels.size());
  for (int batch = 0; batch < transfer.to.n_batches(); ++batch) {
    for (std::size_t level = 0; level < levels.size(); ++level)
      set_kept_mass(transfer, equations, field, batch, *levels[level].later, functionals[level]);
    for (int lane = 0; lane < transfer.to.n_lanes(batch); ++lane)
      if (const int cell = batch * simd_width + lane; !transfer.keeps(cell))
        integrals.add(cell, weights[batch][lane], functionals);
    for (std::size_t level = 0; level < levels.size(); ++level)
      moments_[level].store(batch, functionals[level]);
  }
}

} // namespace emapr
