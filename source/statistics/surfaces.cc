// flux_<surface> = ∫u*·n, mean_pressure_<surface> = ∫p / ∫1 and bulk_<scalar>_<surface> = ∫θ u*·n / ∫u*·n, with
// spread_<scalar>_<surface>, the standard deviation about that by the same weight. An inner face takes the mean of its
// two sides.

#include <emapr/statistics/surfaces.h>

#include <emapr/base/mpi.h>
#include <emapr/input/matching/match_mesh.h>
#include <emapr/space/face_values.h>
#include <emapr/statistics/integrator.h>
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
        if (place != places.end() && !mesh.cells[cell].is_solid())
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
    const std::size_t n_scalars = state.scalars.size();
    const auto [sums, squares] = integrate(state);
    for (std::size_t place = 0; place < names_.size(); ++place)
      append_columns(state, names_[place], &sums[(first_scalar + n_scalars) * place],
                     squares.data() + n_scalars * place, row);
  }

  void add_gradient(State& state, StateGradient& gradient) override {
    const Integrals integrals = integrate(state);
    for (std::size_t place = 0; place < names_.size(); ++place)
      add_gradient_of(place, state, integrals, gradient);
  }

private:
  enum { flux, speed, force, area, first_scalar };

  /// For each surface: those four and each scalar's flux; and each scalar's flux of its squared deviation.
  struct Integrals {
    Vector sums, squares;
  };

  Integrals integrate(const State& state) const {
    const std::size_t n_scalars = state.scalars.size();
    const std::size_t n_sums = first_scalar + n_scalars;
    Vector sums(n_sums * names_.size());
    for_each_point(state, [&](const Sample& at) {
      double* sum = &sums[n_sums * at.place];
      sum[flux] += at.flux;
      sum[speed] += at.point.weight * at.speed;
      sum[force] += state.reaction.exists() ? at.point.weight * values_.pressure(at.point, state.reaction.pressure) : 0;
      sum[area] += at.point.weight;
      for (std::size_t s = 0; s < n_scalars; ++s)
        sum[first_scalar + s] += at.flux * at.scalars[s];
    });
    mpi::sum_each(sums, space_.comm());
    Vector squares(n_scalars * names_.size());
    if (n_scalars > 0) {
      for_each_point(state, [&](const Sample& at) {
        const double* sum = &sums[n_sums * at.place];
        for (std::size_t s = 0; s < n_scalars; ++s)
          squares[n_scalars * at.place + s] += at.flux * std::pow(at.scalars[s] - sum[first_scalar + s] / sum[flux], 2);
      });
      mpi::sum_each(squares, space_.comm());
    }
    return {sums, squares};
  }

  // With the flux F, a point's part f of it and its deviation d: bulk′ = Σ (f′d + fθ′)/F, and
  // (spread²)′ = Σ (f′(d² − spread²) + 2 f d θ′)/F.
  void add_gradient_of(std::size_t place, const State& state, const Integrals& integrals,
                       StateGradient& gradient) const {
    const std::size_t n_scalars = state.scalars.size();
    const double* sum = &integrals.sums[(first_scalar + n_scalars) * place];
    const double* squares = integrals.squares.data() + n_scalars * place;
    const double of_flux = gradient.take("flux_" + names_[place]);
    const double of_pressure = gradient.take("mean_pressure_" + names_[place]);
    Vector of_bulk;
    Vector of_square;
    for (std::size_t s = 0; s < n_scalars; ++s) {
      const std::string both = state.scalars[s].name + "_" + names_[place];
      of_bulk.push_back(gradient.take("bulk_" + both));
      of_square.push_back(slope_of_root(gradient.take("spread_" + both), squares[s] / sum[flux]));
    }
    const std::size_t n_nodes = space_.sizes().n_nodes;
    CellField functional;
    for_each_point(state, [&](const Sample& at) {
      if (at.place != place)
        return;
      double by_flux = of_flux;
      for (std::size_t s = 0; s < n_scalars; ++s) {
        if (of_bulk[s] == 0 && of_square[s] == 0)
          continue;
        const double d = at.scalars[s] - sum[first_scalar + s] / sum[flux];
        by_flux += (of_bulk[s] * d + of_square[s] * (d * d - squares[s] / sum[flux])) / sum[flux];
        for (std::size_t node = 0; node < n_nodes; ++node)
          gradient.scalars[s].at_nodes[at.point.cell * n_nodes + node] +=
              at.flux / sum[flux] * (of_bulk[s] + 2 * of_square[s] * d) *
              values_.shape(at.point, static_cast<int>(node));
      }
      values_.add_pressure_test(at.point, of_pressure * at.point.weight / sum[area], gradient.reaction.pressure);
      if (by_flux == 0)
        return;
      functional.clear(space_.sizes());
      values_.add_test(at.point, space_.starred(), by_flux * at.share * at.point.weight * at.point.normal, functional);
      space_.add_to(at.point.cell / simd_width, functional, gradient.velocity);
    });
  }

  struct Sample {
    std::size_t place;
    const FacePoint& point;
    double share, flux, speed;
    const Vector& scalars;
  };

  template <typename Use>
  void for_each_point(const State& state, const Use& use) const {
    CellField u;
    std::vector<NodalValues> nodal(state.scalars.size());
    Vector scalars(nodal.size());
    int batch = -1;
    for (const MeasuredSide& side : sides_) {
      if (std::exchange(batch, side.cell / simd_width) != side.cell / simd_width) {
        space_.read(batch, state.velocity(), u);
        for (std::size_t s = 0; s < nodal.size(); ++s)
          nodal[s] = nodal_values(space_, batch, state.scalars[s].at_nodes);
      }
      for (const FacePoint& point : side.points) {
        for (std::size_t s = 0; s < nodal.size(); ++s)
          scalars[s] = values_.scalar(point, nodal[s].data());
        const Point velocity = values_.value(point, space_.starred(), u);
        use(Sample{side.place, point, side.share, side.share * point.weight * dot(velocity, point.normal),
                   norm(velocity), scalars});
      }
    }
  }

  /// A surface in a solid has no area here.
  static void append_columns(const State& state, const std::string& name, const double* sum, const double* squares,
                             Row& row) {
    const auto if_so = [](bool exists, double value) { return exists ? std::optional(value) : std::nullopt; };
    // A boundary that fluid may cross has that column already.
    if (find_entry(row, "flux_" + name) == nullptr)
      row.push_back({"flux_" + name, sum[flux]});
    row.push_back({"mean_pressure_" + name, if_so(state.reaction.exists() && sum[area] > 0, sum[force] / sum[area])});
    const bool has_flow = std::abs(sum[flux]) > 1e-6 * sum[speed];
    for (std::size_t s = 0; s < state.scalars.size(); ++s) {
      const std::string both = state.scalars[s].name + "_" + name;
      row.push_back({"bulk_" + both, if_so(has_flow, sum[first_scalar + s] / sum[flux] + 0.0)});
      row.push_back({"spread_" + both, if_so(has_flow, std::sqrt(std::max(0.0, squares[s] / sum[flux])))});
    }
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
