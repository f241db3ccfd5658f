#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/forms/law.h>
#include <emapr/input/expressions/formula_calculus.h>
#include <emapr/mesh/measures.h>
#include <emapr/space/given_field.h>

#include <cstring>
#include <limits>

namespace emapr {
namespace {

// The cells of a split square or cube have the size of its edge.
double cell_size(const Space& space, int cell) {
  return space.dim() == 2 ? std::sqrt(2 * space.volume(cell)) : std::cbrt(6 * space.volume(cell));
}

} // namespace

Law::Law(Field formula, std::string noun, Sign sign, const PhysicalProperties& physics, const Space& space)
    : space_(&space), formula_(std::move(formula)), noun_(std::move(noun)), sign_(sign) {
  if (formula_.function) {
    output_variables_ = {formula_.variables()};
    return;
  }
  EMAPR_ASSERT(formula_.components.size() == 1);
  FormulaGraph graph;
  const Formula law{&graph, formula_.components.front().copy_into(graph)};
  std::vector outputs{law.node};
  for (const ScalarProperties& scalar : physics.scalars) {
    names_.push_back(scalar.name);
    if (const auto field = static_cast<FieldId>(names_.size()); depends_on(variable_of(field))) {
      scalars_.add(field);
      outputs.push_back(derivative(law, variable_of(field)).node);
    }
  }
  if (depends_on(Variable::shear_rate))
    outputs.push_back(derivative(law, Variable::shear_rate).node);
  for (const FormulaGraph::Node output : outputs)
    output_variables_.push_back(graph[output].variables);

  std::vector<FormulaGraph::Node> inputs;
  for (int index = 0; index < static_cast<int>(Place().entries.size()); ++index)
    if (const auto variable = static_cast<Variable>(index); depends_on(variable))
      inputs.push_back(graph.variable(inputs_.emplace_back(variable)));
  at_one_.emplace(graph, inputs, outputs);
  at_many_.emplace(graph, inputs, outputs);
  outputs_.resize(outputs.size());
}

bool Law::is_linear_in(FieldSet fields) const {
  VariableSet of_slopes = 0;
  VariableSet of_fields = 0;
  int output = 0;
  for (const FieldId scalar : scalars_)
    if (++output; fields.has(scalar)) {
      of_slopes |= output_variables_[output];
      of_fields |= bit_of(variable_of(scalar));
    }
  return (of_slopes & of_fields) == 0;
}

Law::Place Law::place(int cell, const Point& position) const {
  Place at;
  std::copy(position.begin(), position.end(), at.entries.begin());
  at[Variable::t] = time;
  at[Variable::cell_size] = depends_on(Variable::cell_size) ? cell_size(*space_, cell) : 0;
  return at;
}

Vector Law::values_of_function(const std::vector<Point>& points, double t) const {
  Vector values(points.size(), std::numeric_limits<double>::quiet_NaN());
  try {
    const std::vector<Point> found = formula_.at(space_->dim(), points, t);
    std::transform(found.begin(), found.end(), values.begin(), [](const Point& value) { return value[0]; });
  } catch (const InputError& error) {
    fault_ = fault_.value_or(error.what());
  }
  return values;
}

const Vector& Law::operator()(const Place& at) const {
  if (formula_.function)
    return outputs_ = values_of_function({{at[Variable::x], at[Variable::y], at[Variable::z]}}, at[Variable::t]);
  for (std::size_t i = 0; i < inputs_.size(); ++i)
    at_one_->input(i)[0] = at[inputs_[i]];
  at_one_->run();
  for (std::size_t o = 0; o < outputs_.size(); ++o)
    outputs_[o] = o == 0 || std::isfinite(at_one_->output(o)[0]) ? at_one_->output(o)[0] : 0;
  return outputs_;
}

void Law::evaluate_function(int batch, int n, const Simd* positions, Simd* outputs) const {
  const int n_lanes = space_->n_lanes(batch);
  const Vector values = values_of_function(points_of_lanes(positions, space_->dim(), n, n_lanes), time);
  for (int lane = 0; lane < simd_width; ++lane)
    for (int q = 0; q < n; ++q)
      outputs[q][lane] = values[std::min(lane, n_lanes - 1) * n + q];
}

void Law::evaluate(int batch, int n, const Simd* positions, const ByVariable<const Simd*>& inputs,
                   Simd* outputs) const {
  constexpr int per_run = evaluation_width / simd_width;
  const int dim = space_->dim();
  if (formula_.function)
    return evaluate_function(batch, n, positions, outputs);
  Simd sizes{};
  for (int lane = 0; lane < simd_width && depends_on(Variable::cell_size); ++lane)
    sizes[lane] = cell_size(*space_, batch * simd_width + std::min(lane, space_->n_lanes(batch) - 1));
  const auto input = [&](Variable variable, std::ptrdiff_t q) {
    if (const int axis = static_cast<int>(variable); variable < Variable::t)
      return axis < dim ? positions[q * dim + axis] : Simd{};
    return variable == Variable::t ? Simd{} + time : variable == Variable::cell_size ? sizes : inputs[variable][q];
  };
  for (int first = 0; first < n; first += per_run) {
    for (std::size_t i = 0; i < inputs_.size(); ++i)
      for (int k = 0; k < per_run; ++k) {
        const Simd values = input(inputs_[i], std::min(first + k, n - 1));
        std::memcpy(&at_many_->input(i)[std::size_t{simd_width} * k], &values, sizeof(values));
      }
    at_many_->run();
    for (int o = 0; o < n_outputs(); ++o)
      for (int k = 0; k < std::min(per_run, n - first); ++k) {
        const Simd values = load_simd(&at_many_->output(o)[std::size_t{simd_width} * k]);
        outputs[o * n + first + k] = o == 0 ? values : where_finite(values);
      }
  }
}

std::string Law::fault(double value, const Place& at) const {
  if (fault_)
    return *fault_;
  const Point position(at[Variable::x], at[Variable::y], at[Variable::z]);
  std::string text = format("the %s is %g at %s, t = %g", noun_.c_str(), std::isnan(value) ? std::abs(value) : value,
                            to_string(position, space_->dim()).c_str(), at[Variable::t]);
  if (depends_on(Variable::shear_rate))
    text += format(", shear_rate = %g", at[Variable::shear_rate]);
  for (const FieldId scalar : scalars_)
    text += format(", %s = %g", names_[scalar - 1].c_str(), at[variable_of(scalar)]);
  return origin().message(text + ". It must be finite" + (sign_ == Sign::any ? "" : " and not negative") +
                          " everywhere: max and min can bound it, or its variables.");
}

void Law::check(double value, const Place& at) const {
  if (!fault_ && !admits(value))
    fault_ = fault(value, at);
}

void Law::throw_fault() const {
  agree_on_errors(space_->comm(), [&] {
    if (const std::optional<std::string> message = std::exchange(fault_, std::nullopt))
      throw RunError(*message);
  });
}

namespace {

/// Those that the law reads, at the start of the run.
std::map<FieldId, std::vector<Point>> initial_scalars(const Law& law, const Case& settings,
                                                      const std::vector<Point>& points) {
  std::map<FieldId, std::vector<Point>> initial;
  for (const FieldId scalar : law.scalars()) {
    const Field& field = settings.initial.scalars.at(scalar - 1);
    initial[scalar] = field.is_set()
                          ? field.at(law.space().dim(), points, 0)
                          : std::vector(points.size(), Point(settings.physics.scalars[scalar - 1].reference, 0));
  }
  return initial;
}

} // namespace

std::pair<std::vector<Simd>, double> typical_values(const Law& law, const std::vector<Simd>& weights,
                                                    const Case& settings, double shear_rate) {
  const Space& space = law.space();
  const bool is_given = law.scalars().size() == 0 && !law.depends_on(Variable::shear_rate);
  std::vector<Simd> values(space.n_batches());
  Vector sums(2);
  std::vector<Point> centres;
  for (const Cell& cell : space.mesh().cells)
    centres.push_back(cell_centre(space.mesh(), cell));
  agree_on_errors(space.comm(), [&] {
    const auto initial = initial_scalars(law, settings, centres);
    const Vector of_function = law.has_function() ? law.values_of_function(centres, law.time) : Vector();
    for (int cell = 0; cell < space.n_cells(); ++cell) {
      if (weights[cell / simd_width][cell % simd_width] == 0)
        continue;
      Law::Place at = law.place(cell, centres[cell]);
      at[Variable::shear_rate] = shear_rate;
      for (const auto& [scalar, at_centres] : initial)
        at[variable_of(scalar)] = at_centres[cell][0];
      const double value = law.has_function() ? of_function[cell] : law(at)[0];
      if (is_given && !law.admits(value))
        throw InputError(law.fault(value, at));
      if (value > 0 && std::isfinite(value)) {
        values[cell / simd_width][cell % simd_width] = value;
        sums[0] += std::log(value);
        sums[1] += 1;
      }
    }
  });
  mpi::sum_each(sums, space.comm());
  const double mean = sums[1] > 0 ? std::exp(sums[0] / sums[1]) : 0;
  for (int batch = 0; batch < space.n_batches(); ++batch)
    values[batch] = weights[batch] > 0 ? (values[batch] > 0 ? values[batch] : Simd{} + mean) : Simd{};
  return {std::move(values), mean};
}

} // namespace emapr
