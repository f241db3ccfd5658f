// The part of Reactions that differentiates them. Each cell's share is a function of its own residual, fields and mean
// pressure, which is probed variable by variable.
#include <emapr/forms/reactions.h>
#include <emapr/space/slopes.h>

namespace emapr {

/// The weighted sum on one batch, as a function of its public members.
class Reactions::Probe {
public:
  Probe(const Reactions& reactions, const SolvedMomentum& equation, const Vector& solution, const Reaction& weights)
      : means(reactions.space_.pressure(solution), solution.data() + solution.size()), reactions_(reactions),
        space_(reactions.space_), equation_(equation), weights_(weights), pressure_(weights.pressure.size()) {}

  /// Returns false if nothing of the batch counts.
  bool move_to(int batch) {
    batch_ = batch;
    walls_.clear();
    for (std::size_t wall = 0; wall < reactions_.walls_.size(); ++wall)
      if (reactions_.walls_[wall].touches(batch) && has_weight(&weights_.forces[6 * wall], 6))
        walls_.push_back(wall);
    const std::size_t n = space_.sizes().n_pressures;
    reads_fields = has_weight(&weights_.pressure[n * simd_width * batch], n * space_.n_lanes(batch)) ||
                   std::any_of(walls_.begin(), walls_.end(),
                               [&](std::size_t wall) { return reactions_.walls_[wall].integrates(batch); });
    if (walls_.empty() && !reads_fields)
      return false;
    equation_.residual.on_batch(batch, residual);
    equation_.equations.read(batch, equation_.viscosity.reads(), equation_.w, fields);
    return true;
  }

  Simd operator()() const {
    if (reads_fields) {
      scratch_.assign(residual, space_.sizes());
      reactions_.recover_pressure(batch_, scratch_.velocity, fields.velocity, means.data(), pressure_);
    }
    const std::size_t n = space_.sizes().n_pressures;
    Simd sum{};
    for (int lane = 0, cell = batch_ * simd_width; lane < space_.n_lanes(batch_); ++lane, ++cell)
      sum[lane] = local_dot(&weights_.pressure[cell * n], &pressure_[cell * n], n);
    for (const std::size_t wall : walls_)
      sum += reactions_.walls_[wall].weighted(batch_,
                                              {residual.velocity, fields, equation_.viscosity, means.data(), pressure_},
                                              &weights_.forces[6 * wall]);
    return sum;
  }

  Vector means;
  CellFields residual, fields;
  /// Or the whole pressure.
  bool reads_fields = false;

private:
  static bool has_weight(const double* weights, std::size_t n) {
    return std::any_of(weights, weights + n, [](double weight) { return weight != 0; });
  }

  const Reactions& reactions_;
  const Space& space_;
  const SolvedMomentum& equation_;
  const Reaction& weights_;
  int batch_ = 0;
  std::vector<std::size_t> walls_;
  mutable CellFields scratch_;
  mutable Vector pressure_;
};

void Reactions::add_gradient(const SolvedMomentum& equation, const Vector& solution, Reaction weights,
                             FieldGradient& gradient) const {
  const ElementSizes& sizes = space_.sizes();
  EMAPR_ASSERT(weights.forces.size() == 6 * walls_.size());
  Probe probe(*this, equation, solution, weights);
  const auto slopes_by_means = [&] {
    Vector slopes(space_.n_cells());
    for (int batch = 0; batch < space_.n_batches(); ++batch)
      if (probe.move_to(batch))
        add_cell_slopes(space_, batch, probe.means, linear_step, probe, slopes);
    return slopes;
  };
  // Taking a level out lowers all means of its piece alike.
  if (shifts_levels()) {
    const Vector slopes = slopes_by_means();
    levels_.add_mean_tests(levels_.densities([&](int cell) { return -slopes[cell]; }), weights.pressure);
  }
  const Vector slopes = slopes_by_means();
  double* by_means = space_.pressure(gradient[velocity_field]);
  std::transform(slopes.begin(), slopes.end(), by_means, by_means, std::plus());

  CellFields result;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    if (!probe.move_to(batch))
      continue;
    result.clear({velocity_field}, sizes);
    add_slopes(probe.residual.velocity, sizes, linear_step, probe, result.velocity);
    gradient.add_residual_slopes(batch, result);

    if (!probe.reads_fields)
      continue;
    // Only a viscosity's law is of a higher degree than 2.
    const double share = equation.viscosity.is_constant() ? 1 : 1e-6;
    result.clear(probe.fields.fields, sizes);
    for (const FieldId field : probe.fields.fields)
      if (const double step = share * gradient.size(field); field == velocity_field)
        add_slopes(probe.fields.velocity, sizes, step, probe, result.velocity);
      else
        add_slopes(probe.fields.scalar(field).data(), sizes.n_nodes, step, probe, result.scalar(field).data());
    gradient.add(batch, result);
  }
}

} // namespace emapr
