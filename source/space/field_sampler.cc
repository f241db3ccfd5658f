#include <emapr/input/expressions/formula_calculus.h>
#include <emapr/space/cell_values.h>
#include <emapr/space/field_sampler.h>
#include <emapr/space/given_field.h>

#include <algorithm>
#include <cmath>
#include <cstring>

namespace emapr {
namespace {

/// Each takes 8 bytes at every quadrature point.
constexpr std::size_t most_kept_parts = 16;
/// Operations that keeping must save, to be worth that memory.
constexpr std::size_t least_saving = 60;

/// From [point][input] to [point][output].
void run_on_points(FormulaEvaluator<evaluation_width>& evaluator, std::size_t n_points, const Simd* inputs,
                   std::size_t n_inputs, Simd* outputs, std::size_t n_outputs) {
  constexpr std::size_t per_run = evaluation_width / simd_width;
  for (std::size_t first = 0; first < n_points; first += per_run) {
    const std::size_t n = std::min(per_run, n_points - first);
    for (std::size_t q = 0; q < n; ++q)
      for (std::size_t i = 0; i < n_inputs; ++i)
        std::memcpy(&evaluator.input(i)[q * simd_width], &inputs[(first + q) * n_inputs + i], sizeof(Simd));
    evaluator.run();
    for (std::size_t q = 0; q < n; ++q)
      for (std::size_t i = 0; i < n_outputs; ++i)
        outputs[(first + q) * n_outputs + i] = load_simd(&evaluator.output(i)[q * simd_width]);
  }
}

} // namespace

FieldSampler::FieldSampler(Field field, int dim, int n_components)
    : field_(std::move(field)), dim_(dim), n_components_(n_components) {
  const std::vector<Expression>& components = field_.components;
  if (field_.function)
    return;
  FormulaGraph graph;
  std::vector<FormulaGraph::Node> axes(dim);
  for (int axis = 0; axis < dim; ++axis)
    axes[axis] = graph.variable(static_cast<Variable>(axis));
  const FormulaGraph::Node z = dim == 3 ? axes[2] : graph.number(0);
  std::vector<FormulaGraph::Node> roots(n_components, graph.number(0));
  std::vector<FormulaGraph::Node> separated = roots;
  for (std::size_t c = 0; c < std::min(components.size(), roots.size()); ++c) {
    const Formula plain{&graph, roots[c] = components[c].copy_into(graph, {{Variable::z, z}})};
    separated[c] = with_time_separated(plain, most_kept_parts).value_or(plain).node;
  }

  std::vector<FormulaGraph::Node> inputs = graph.largest_parts_in(position_variables, separated);
  if (field_.depends_on_time() && inputs.size() <= most_kept_parts &&
      graph.parts_of(separated, inputs).size() + least_saving < graph.parts_of(roots).size()) {
    roots = separated;
    of_position_.emplace(graph, axes, inputs);
  } else {
    inputs = axes;
  }
  n_inputs_ = inputs.size();
  const std::vector<FormulaGraph::Node> time_parts = graph.largest_parts_in(bit_of(Variable::t), roots);
  n_time_parts_ = time_parts.size();
  const FormulaGraph::Node t = graph.variable(Variable::t);
  of_time_.emplace(graph, std::vector{t}, time_parts);
  inputs.insert(inputs.end(), time_parts.begin(), time_parts.end());
  whole_.emplace(graph, inputs, roots);
}

void FieldSampler::set_time(double t) {
  if (std::exchange(time_, t) == t)
    return;
  of_time_->input(0)[0] = t;
  of_time_->run();
  for (std::size_t i = 0; i < n_time_parts_; ++i)
    whole_->input(n_inputs_ + i).fill(of_time_->output(i)[0]);
}

void FieldSampler::evaluate(int batch, const Simd* positions, int n_points, Simd* values) {
  if (!of_position_)
    return run_on_points(*whole_, n_points, positions, dim_, values, n_components_);
  kept_.resize(std::max<std::size_t>(kept_.size(), batch + 1));
  std::vector<Simd>& parts = kept_[batch];
  if (parts.size() != n_points * n_inputs_) {
    parts.resize(n_points * n_inputs_);
    run_on_points(*of_position_, n_points, positions, dim_, parts.data(), n_inputs_);
  }
  run_on_points(*whole_, n_points, parts.data(), n_inputs_, values, n_components_);
}

void FieldSampler::sample(int batch, int n_lanes, const Simd* positions, int n_points, double t, Simd* values) {
  if (whole_) {
    set_time(t);
    evaluate(batch, positions, n_points, values);
  }
  const Simd squares = whole_ ? sum_of_squares(values, n_points * n_components_) : Simd{};
  bool is_done = whole_.has_value();
  for (int lane = 0; lane < n_lanes; ++lane)
    is_done = is_done && std::isfinite(squares[lane]);
  if (is_done && n_lanes == simd_width)
    return;
  // Point by point, the formula as it was written names the place of a fault.
  const std::vector<Point> at_points =
      is_done ? std::vector<Point>() : values_of(field_, dim_, points_of_lanes(positions, dim_, n_points, n_lanes), t);
  for (int lane = is_done ? n_lanes : 0; lane < simd_width; ++lane)
    for (int q = 0; q < n_points; ++q)
      for (int c = 0; c < n_components_; ++c)
        values[q * n_components_ + c][lane] = lane < n_lanes ? at_points[lane * n_points + q][c] : 0;
}

} // namespace emapr
