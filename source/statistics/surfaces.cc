// flux_<surface> = ∫u*·n, mean_pressure_<surface> = ∫p / ∫1 and bulk_<scalar>_<surface> = ∫θ u*·n / ∫u*·n. An inner
// face takes the mean of its two sides.

#include <emapr/statistics/surfaces.h>

#include <emapr/base/mpi.h>
#include <emapr/input/matching/match_mesh.h>
#include <emapr/space/face_values.h>
#include <emapr/statistics/statistic.h>

namespace emapr {
namespace {

class Surfaces final : public Statistic {
public:
  explicit Surfaces(const StatisticSetup& setup)
      : space_(setup.space), values_(space_, face_degree(space_.sizes())),
        names_(measured_surface_names(setup.settings, space_.mesh())) {
    const Mesh& mesh = space_.mesh();
    const auto n_boundaries = static_cast<int>(mesh.boundaries.size());
    std::map<int, std::size_t> places;
    for (const int index : measured_surfaces(setup.settings, mesh.boundaries, mesh.surfaces))
      places.emplace(index, places.size());
    for (int cell = 0; cell < space_.n_cells(); ++cell)
      for (int face = 0; face <= mesh.dim; ++face) {
        const int surface = mesh.cells[cell].surface[face];
        const auto place =
            places.find(surface == 0 ? mesh.cells[cell].boundary[face] : n_boundaries + std::abs(surface) - 1);
        if (place != places.end())
          sides_.push_back(
              {cell, place->second, surface == 0 ? 1 : std::copysign(0.5, surface), values_.points(cell, face)});
      }
  }

  PressureNeed pressure_need() const override { return PressureNeed::watched; }

  std::vector<int> watched_cells() const override {
    std::vector<int> cells(sides_.size());
    std::transform(sides_.begin(), sides_.end(), cells.begin(), [](const MeasuredSide& side) { return side.cell; });
    return cells;
  }

  void append(const State& state, Row& row) override {
    enum { flux, speed, force, area, first_scalar };
    const std::size_t n_sums = first_scalar + state.scalars.size();
    Vector sums(n_sums * names_.size());
    CellField u;
    int batch = -1;
    for (const MeasuredSide& side : sides_) {
      if (std::exchange(batch, side.cell / simd_width) != side.cell / simd_width)
        space_.read(batch, state.velocity(), u);
      double* sum = &sums[n_sums * side.place];
      for (const FacePoint& point : side.points) {
        const Point velocity = values_.value(point, space_.starred(), u);
        const double own = side.share * point.weight * dot(velocity, point.normal);
        sum[flux] += own;
        sum[speed] += point.weight * norm(velocity);
        for (std::size_t s = 0; s < state.scalars.size(); ++s)
          sum[first_scalar + s] += own * scalar_at(point, state.scalars[s].at_nodes);
        sum[force] += state.reaction.exists() ? point.weight * values_.pressure(point, state.reaction.pressure) : 0;
        sum[area] += point.weight;
      }
    }
    mpi::sum_each(sums, space_.comm());
    for (std::size_t place = 0; place < names_.size(); ++place) {
      const double* sum = &sums[n_sums * place];
      // A boundary that fluid may cross has that column already.
      if (const std::string column = "flux_" + names_[place];
          std::none_of(row.begin(), row.end(), [&](const Entry& entry) { return entry.column == column; }))
        row.push_back({column, sum[flux]});
      row.push_back({"mean_pressure_" + names_[place],
                     state.reaction.exists() ? std::optional(sum[force] / sum[area]) : std::nullopt});
      const bool has_flow = std::abs(sum[flux]) > 1e-6 * sum[speed];
      for (std::size_t s = 0; s < state.scalars.size(); ++s)
        row.push_back({"bulk_" + state.scalars[s].name + "_" + names_[place],
                       has_flow ? std::optional(sum[first_scalar + s] / sum[flux]) : std::nullopt});
    }
  }

private:
  double scalar_at(const FacePoint& point, const Vector& at_nodes) const {
    const int n = space_.sizes().n_nodes;
    double value = 0;
    for (int node = 0; node < n; ++node)
      value += values_.shape(point, node) * at_nodes[std::size_t{1} * point.cell * n + node];
    return value;
  }

  struct MeasuredSide {
    int cell;
    std::size_t place;
    /// Of its outward flux.
    double share;
    std::vector<FacePoint> points;
  };

  const Space& space_;
  FaceValues values_;
  std::vector<std::string> names_;
  std::vector<MeasuredSide> sides_;
};

} // namespace

std::vector<std::string> measured_surface_names(const Case& settings, const Mesh& mesh) {
  std::vector<std::string> names;
  for (const std::size_t index : measured_surfaces(settings, mesh.boundaries, mesh.surfaces))
    names.push_back(
        (index < mesh.boundaries.size() ? mesh.boundaries[index] : mesh.surfaces[index - mesh.boundaries.size()])
            .name_or_id());
  return names;
}

std::unique_ptr<Statistic> make_surfaces(const StatisticSetup& setup) {
  return setup.settings.output.surfaces.empty() ? nullptr : std::make_unique<Surfaces>(setup);
}

} // namespace emapr
