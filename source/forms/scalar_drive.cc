#include <emapr/forms/scalar_drive.h>

namespace emapr {
namespace {

/// It passes over values that are not numbers.
void include_lanes(const std::vector<Simd>& values, int n, const Simd& weights, Interval& range) {
  Simd lower = Simd{} + range.lower;
  Simd upper = Simd{} + range.upper;
  for (int q = 0; q < n; ++q) {
    lower = min_each(values[q], lower);
    upper = max_each(values[q], upper);
  }
  for (int lane = 0; lane < simd_width; ++lane)
    if (weights[lane] > 0)
      range.include(Interval{lower[lane], upper[lane]});
}

} // namespace

// The load has tried a source without scalars at the points of its rule already.
ScalarDrive::ScalarDrive(const Scalar& scalar, const ScalarLoad& load)
    : scalar_(scalar), load_(load), faces_(scalar.space.flow(), face_degree(scalar.space.flow().sizes())) {
  const Space& space = scalar.space.flow();
  for (const Medium& medium : scalar.media) {
    if (medium.source.is_zero() || medium.source.function)
      continue;
    std::vector<Point> points = space.element().basis.node_positions();
    if (medium.source.depends_on_scalars())
      for (const Point& point : simplex_quadrature(space.dim(), load_degree(space)).points)
        points.push_back(point);
    sources_.push_back({&medium, scalar.source_law(medium.source), CellValues(space, points),
                        CellPoints(space.element(), {points, Vector(points.size())})});
    sources_follow_level_ = sources_follow_level_ || sources_.back().law.scalars().has(scalar.field);
  }
  for (int wall = 0; wall < static_cast<int>(scalar.boundary.conditions().size()); ++wall)
    if (const Field& flux = scalar.boundary.conditions()[wall].flux; flux.depends_on_scalars())
      fluxes_.emplace(wall, scalar.flux_law(flux));
}

Interval ScalarDrive::own_range(Source& source, double level, const Solution& solution) const {
  Law& law = source.law;
  law.time = solution.time;
  const int n = source.points.size();
  const bool has_position = law.depends_on_position();
  std::vector<Simd> samples(std::size_t{1} * n * law.scalars().size(), Simd{} + level);
  std::vector<Simd> outputs(std::size_t{1} * n * law.n_outputs());
  // Such a law is the same everywhere.
  const bool is_uniform = !has_position && (law.scalars() - FieldSet{scalar_.field}).size() == 0;
  Interval range;
  for (int batch = 0; batch < scalar_.space.n_batches() && (!is_uniform || range.is_empty()); ++batch) {
    if (max_of_lanes(source.medium->capacity[batch]) == 0)
      continue;
    ByVariable<const Simd*> inputs;
    Simd* next = samples.data();
    for (const FieldId field : law.scalars()) {
      Simd* own = std::exchange(next, next + n);
      inputs[variable_of(field)] = own;
      if (field == scalar_.field)
        continue;
      NodalValues nodal;
      scalar_.space.gather(batch, solution.x[field], nodal.data());
      source.points.scalar_values(nodal.data(), false, own);
      for (int q = 0; q < n; ++q)
        own[q] = min_each(max_each(own[q], Simd{} + solution.ranges[field - 1].lower),
                          Simd{} + solution.ranges[field - 1].upper);
    }
    source.sites.reinit(batch);
    law.evaluate(batch, n, has_position ? source.sites.positions() : nullptr, inputs, outputs.data());
    include_lanes(outputs, n, source.medium->capacity[batch], range);
  }
  return range;
}

Interval ScalarDrive::sources(double level, const Solution& solution) {
  Interval all = load_.source_range();
  if (sources_.empty() && std::all_of(scalar_.media.begin(), scalar_.media.end(),
                                      [](const Medium& medium) { return medium.source.is_zero(); }))
    return all;
  for (Source& source : sources_) {
    const Interval range = source.range ? *source.range : own_range(source, level, solution);
    if ((source.medium->source.variables() & ~position_variables) == 0)
      source.range = range;
    all.include(range);
  }
  return all.on_all_ranks(scalar_.space.comm());
}

Interval ScalarDrive::inflows(double level, const Solution& solution) {
  Interval all;
  for (const BoundaryFace& face : scalar_.boundary.faces()) {
    const auto found = fluxes_.find(face.boundary);
    if (found == fluxes_.end())
      continue;
    Law& law = found->second;
    law.time = solution.time;
    const int* nodes = scalar_.space.unknowns(face.cell);
    for (const FacePoint& point : faces_.points(face.cell, face.face)) {
      Law::Place at = law.place(face.cell, point.position);
      for (const FieldId field : law.scalars() - FieldSet{scalar_.field}) {
        double value = 0;
        for (int node = 0; node < scalar_.space.unknowns_per_cell(); ++node)
          value += faces_.shape(point, node) * solution.x[field][nodes[node]];
        at[variable_of(field)] = solution.ranges[field - 1].nearest(value);
      }
      at[variable_of(scalar_.field)] = level;
      all.include(-law(at)[0]);
    }
  }
  return all.on_all_ranks(scalar_.space.comm());
}

} // namespace emapr
