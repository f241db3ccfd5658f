#include <emapr/algebra/vector_sets.h>
#include <emapr/analysis/adjoint_modes.h>
#include <emapr/analysis/modes.h>
#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>

namespace emapr {
namespace {

/// Over the nodes. A mode of scalars alone has the value of the one that it changes most.
double largest_value(const Parts<FieldVectors>& fields, const SteadyEquations& equations) {
  const Space& space = equations.problem().space;
  Vector largest(fields[0].size());
  for (int cell = 0; cell < space.n_cells(); ++cell)
    for (int node = 0; node < space.sizes().n_outer_nodes; ++node) {
      double square = 0;
      for (int c = 0; c < space.dim(); ++c)
        for (const FieldVectors& part : fields)
          square += std::pow(part[velocity_field][space.unknowns(cell)[node * space.dim() + c]], 2);
      largest[velocity_field] = std::max(largest[velocity_field], std::sqrt(square));
    }
  for (std::size_t field = 1; field < largest.size(); ++field)
    for (std::size_t i = 0; i < fields[0][field].size(); ++i)
      largest[field] = std::max(largest[field], std::hypot(fields[0][field][i], fields[1][field][i]));
  const Vector sizes = equations.sizes();
  std::size_t chosen = velocity_field;
  const auto importance = [&](std::size_t field) {
    return (field == velocity_field ? 1e5 : 1) * largest[field] / sizes[field];
  };
  for (std::size_t field = 0; field < largest.size(); ++field) {
    largest[field] = mpi::max(largest[field], space.comm());
    chosen = importance(field) > importance(chosen) ? field : chosen;
  }
  return largest[chosen] > 0 ? largest[chosen] : 1;
}

// The sum of the squares of the entries becomes real and positive. Noise decides the sign, alike on any ranks.
void normalize(Parts<Vector>& x, const ShiftedInverse& inverse, const SteadyEquations& equations) {
  const Vector real = inverse.pack(x[0]);
  const Vector imaginary = inverse.pack(x[1]);
  const Vector noise = inverse.noise(0);
  const Vector with_real = inner_products({&real, &imaginary, &noise}, real, inverse.comm());
  const Vector with_imaginary = inner_products({&imaginary, &noise}, imaginary, inverse.comm());
  const Complex turn = std::polar(1.0, -std::atan2(2 * with_real[1], with_real[0] - with_imaginary[0]) / 2);
  const double sign = (turn * Complex(with_real[2], with_imaginary[1])).real() < 0 ? -1 : 1;
  scale(x, sign * turn / largest_value({inverse.fields_of(x[0]), inverse.fields_of(x[1])}, equations));
}

Mode mode_of(const Eigenpair& pair, const ShiftedInverse& inverse, const SteadyEquations& equations) {
  Mode mode{pair.value, pair.residual, {inverse.fields_of(pair.vector[0]), inverse.fields_of(pair.vector[1])}, {}};
  Parts<Vector> rates{mode.fields[0][velocity_field], mode.fields[1][velocity_field]};
  scale(rates, pair.value);
  for (const int part : {0, 1})
    mode.pressure[part] = equations.pressure_of(mode.fields[part], rates[part]);
  return mode;
}

void print_modes(const SearchResult& found, const StabilitySettings& settings, double tolerance, bool is_rough,
                 Log& log) {
  log.line(format("\n%10s %16s %18s %10s", "mode", "growth rate", "angular frequency", "residual"));
  for (std::size_t m = 0; m < found.pairs.size(); ++m) {
    const Eigenpair& pair = found.pairs[m];
    log.line(format("%10zu %16.8g %18.8g %10.1e", m + 1, pair.value.real(), pair.value.imag(), pair.residual));
  }
  for (std::size_t m = 0; m < found.pairs.size(); ++m)
    if (found.pairs[m].residual > 1e3 * tolerance)
      log.warning(
          format("mode %zu has the residual %.1e, so only its first digits hold.", m + 1, found.pairs[m].residual));
  if (static_cast<int>(found.pairs.size()) < settings.n_modes)
    log.warning(format("only %zu of the %d modes were found.", found.pairs.size(), settings.n_modes));
  if (!found.doubtful.is_empty() && !is_rough)
    log.warning(settings.near ? "the search cannot vouch that no other mode is nearer to 'stability/near'. It finds "
                                "modes less surely the more they are damped."
                              : format("the search cannot vouch that it has missed no mode with an angular frequency "
                                       "from %.3g to %.3g. Look there with 'stability/near'.",
                                       found.doubtful.lower, found.doubtful.upper));
}

} // namespace

Spectrum find_modes(SteadyEquations& equations, const Case& settings, const ModeHint& hint, Log& log) {
  const double tolerance = std::clamp(settings.solver.nonlinear_tolerance, hint.is_rough ? 1e-4 : 1e-12, 1e-4);
  Spectrum spectrum;
  spectrum.rates = flow_rates(equations, settings.physics);
  // An eigenvalue has the solves' error times its distance from the pole.
  if (const double limit = 1e3 * spectrum.rates.highest; std::abs(settings.stability.near.value_or(0)) > limit)
    throw RunError(format("'stability/near' is far beyond the rates of this flow. Keep it within %.3g of 0.", limit));
  SearchResult found;
  // The circuits have one shift, so this inverse must end before the adjoints' begins.
  {
    ShiftedInverse inverse(equations, Action::derivative);
    Eigenspace space(inverse, tolerance, log);
    Vector start = hint.start.empty() ? Vector() : equations.layout().join(hint.start);
    start.resize(start.empty() ? 0 : start.size() + equations.problem().mesh.boundaries.size());
    found = search_modes(space, settings.stability, spectrum.rates, hint, start.empty() ? start : inverse.pack(start));
    if (found.pairs.empty() && hint.is_rough) {
      log.line(format("No mode stands out after %d solves, so the flow is taken to be stable.", space.n_solves()));
      return spectrum;
    }
    if (found.pairs.empty())
      throw RunError(format("no mode has converged in %d solves, so the leading ones lie close together. Coarse cells "
                            "cause that, and 'discretization/stabilization = 1' damps their modes. Or say where to "
                            "look with 'stability/near'.",
                            space.n_solves()));
    for (Eigenpair& pair : found.pairs) {
      normalize(pair.vector, inverse, equations);
      spectrum.modes.push_back(mode_of(pair, inverse, equations));
    }
    print_modes(found, settings.stability, tolerance, hint.is_rough, log);
    spectrum.followed = found.followed;
    spectrum.is_complete = !hint.is_rough && found.doubtful.is_empty();
    if (spectrum.is_complete && !settings.stability.near)
      log.line(format("%d solves show that no other mode grows faster, up to the angular frequency %.3g.",
                      space.n_solves(), spectrum.rates.highest));
  }
  if (settings.stability.has_adjoint && !hint.is_rough) {
    std::vector<Parts<FieldVectors>> adjoints = find_adjoint_modes(found.pairs, equations, tolerance, log);
    for (std::size_t m = 0; m < adjoints.size(); ++m)
      spectrum.modes[m].adjoint = std::move(adjoints[m]);
  }
  return spectrum;
}

} // namespace emapr
