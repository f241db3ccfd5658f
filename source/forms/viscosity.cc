#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/forms/viscosity.h>
#include <emapr/input/expressions/formula_calculus.h>
#include <emapr/mesh/measures.h>

namespace emapr {
namespace {

bool is_admissible(double viscosity) {
  return std::isfinite(viscosity) && viscosity >= 0;
}

template <int width>
Viscosity::Sample sample_of(const FormulaEvaluator<width>& evaluator, std::size_t i) {
  const auto slope = [&](int output) {
    return std::isfinite(evaluator.output(output)[i]) ? evaluator.output(output)[i] : 0;
  };
  return {evaluator.output(0)[i], slope(1), slope(2)};
}

} // namespace

// The cells of a split square or cube have the size of its edge.
Viscosity::Viscosity(const PhysicalProperties& physics, const Space& space)
    : space_(space), constant_(physics.viscosity), law_(physics.viscosity_law) {
  if (is_constant())
    return;
  for (int cell = 0; cell < space.n_cells(); ++cell)
    cell_sizes_.push_back(space.dim() == 2 ? std::sqrt(2 * space.volume(cell)) : std::cbrt(6 * space.volume(cell)));
  FormulaGraph graph;
  const Formula law{&graph, law_.components.front().copy_into(graph)};
  const std::vector outputs{law.node, derivative(law, Variable::shear_rate).node,
                            derivative(law, Variable::temperature).node};
  std::vector<FormulaGraph::Node> inputs;
  for (int variable = 0; variable <= static_cast<int>(Variable::temperature); ++variable)
    inputs.push_back(graph.variable(static_cast<Variable>(variable)));
  at_one_.emplace(graph, inputs, outputs);
  at_many_.emplace(graph, inputs, outputs);
}

// In the order of Variable.
template <int width>
void Viscosity::set_inputs(FormulaEvaluator<width>& evaluator, std::size_t i, const Place& place) const {
  std::size_t variable = 0;
  for (const double value : {place.position[0], place.position[1], place.position[2], place.time, place.shear_rate,
                             cell_sizes_[place.cell], place.temperature})
    evaluator.input(variable++)[i] = value;
}

Viscosity::Sample Viscosity::operator()(const Place& place) const {
  if (is_constant())
    return {constant_, 0, 0};
  set_inputs(*at_one_, 0, place);
  at_one_->run();
  return sample_of(*at_one_, 0);
}

std::optional<std::string> Viscosity::evaluate(const std::vector<Place>& places, std::vector<Sample>& samples) const {
  EMAPR_ASSERT(!is_constant());
  samples.resize(places.size());
  for (std::size_t first = 0; first < places.size(); first += evaluation_width) {
    const std::size_t n = std::min<std::size_t>(evaluation_width, places.size() - first);
    for (std::size_t i = 0; i < n; ++i)
      set_inputs(*at_many_, i, places[first + i]);
    at_many_->run();
    for (std::size_t i = 0; i < n; ++i)
      samples[first + i] = sample_of(*at_many_, i);
  }
  for (std::size_t i = 0; i < samples.size(); ++i)
    if (!is_admissible(samples[i].value))
      return fault_at(places[i], samples[i].value);
  return std::nullopt;
}

std::string Viscosity::fault_at(const Place& place, double value) const {
  return law_.origin.message(
      format("the viscosity is %g at %s, t = %g", value, to_string(place.position, space_.dim()).c_str(), place.time) +
      (depends_on(Variable::shear_rate) ? format(", shear_rate = %g", place.shear_rate) : "") +
      (depends_on(Variable::temperature) ? format(", temperature = %g", place.temperature) : "") +
      ". It must be finite and not negative everywhere: max and min can bound it, or its variables.");
}

double Viscosity::on_face(const FaceValues& values, const FacePoint& point, const std::array<Point, 3>& gradient,
                          const CellFields& fields, double t) const {
  if (is_constant())
    return constant_;
  std::array<double, 9> entries{};
  for (std::size_t i = 0; i < entries.size(); ++i)
    entries[i] = gradient[i / 3][i % 3];
  const double shear_rate = std::sqrt(squared_shear_rate<3>(entries));
  const double temperature =
      fields.fields.has(temperature_field) ? values.scalar(point, fields.scalar(temperature_field).data()) : 0;
  if (!(shear_rate > 0))
    return 0;
  const Place place{point.cell, point.position, t, shear_rate, temperature};
  const double value = (*this)(place).value;
  if (!is_admissible(value))
    throw RunError(fault_at(place, value));
  return value;
}

// The geometric mean over the cells. A step that resolves the flow shears it by about a tenth.
double Viscosity::typical(const Case& settings) const {
  if (is_constant())
    return constant_;
  const double shear_rate = settings.time.is_steady() ? 1 : 0.1 / settings.time.step;
  std::vector<Place> places;
  for (int cell = 0; cell < space_.n_cells(); ++cell) {
    const Point centre = cell_centre(space_.mesh(), space_.mesh().cells[cell]);
    const Field& initial = settings.initial.temperature;
    places.push_back({cell, centre, 0, shear_rate,
                      initial.is_set() ? initial(centre, 0)[0] : settings.physics.heat.reference_temperature});
  }
  std::vector<Sample> samples;
  const std::optional<std::string> fault = evaluate(places, samples);
  agree_on_errors(space_.comm(), [&] {
    if (fault && !depends_on(Variable::shear_rate) && !depends_on(Variable::temperature))
      throw InputError(*fault);
  });
  Vector sums(2);
  for (const Sample& sample : samples)
    if (sample.value > 0 && std::isfinite(sample.value)) {
      sums[0] += std::log(sample.value);
      sums[1] += 1;
    }
  mpi::sum_each(sums, space_.comm());
  if (sums[1] == 0)
    law_.origin.refuse(
        format("the viscosity is nowhere positive and finite at t = 0%s. Correct it%s.",
               depends_on(Variable::shear_rate) ? format(", shear_rate = %g", shear_rate).c_str() : "",
               depends_on(Variable::temperature) ? ", or give an initial 'temperature' at which it is" : ""));
  return std::exp(sums[0] / sums[1]);
}

} // namespace emapr
