#include <emapr/base/interval.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/mesh/adaptation/forest.h>
#include <emapr/space/curved_batch.h>
#include <emapr/statistics/profiles.h>

namespace emapr {
namespace {

constexpr std::size_t most_layers = 500;

/// Those that differ by more than a gap, and at most one more than the limit.
void thin_out(Vector& levels, double gap) {
  std::sort(levels.begin(), levels.end());
  levels.erase(std::unique(levels.begin(), levels.end(), [&](double a, double b) { return b - a <= gap; }),
               levels.end());
  levels.resize(std::min(levels.size(), most_layers + 2));
}

/// Those of the vertices, if no cell crosses one. Otherwise they are even, and about two cells apart.
Vector levels_along(const Space& space, int axis) {
  const Mesh& mesh = first_mesh(space.mesh());
  const Bounds box = bounds(mesh);
  const double length = box.upper[axis] - box.lower[axis];
  const double gap = 1e-9 * length;
  Vector own(mesh.vertices.size());
  std::transform(mesh.vertices.begin(), mesh.vertices.end(), own.begin(), [&](const Point& x) { return x[axis]; });
  thin_out(own, gap);
  Vector levels;
  for (const Vector& of_rank : mpi::exchange(std::vector(mpi::size(mesh.comm), own), mesh.comm))
    levels.insert(levels.end(), of_rank.begin(), of_rank.end());
  thin_out(levels, gap);
  bool is_crossed = levels.size() > most_layers + 1;
  for (const Cell& cell : mesh.cells) {
    Interval span;
    for (int corner = 0; corner <= mesh.dim; ++corner)
      span.include(mesh.vertex(cell, corner)[axis]);
    const auto next = std::upper_bound(levels.begin(), levels.end(), span.lower + 2 * gap);
    is_crossed = is_crossed || (next != levels.end() && *next < span.upper - 2 * gap);
  }
  if (!mpi::any(is_crossed, mesh.comm))
    return levels;
  const double n = std::clamp(std::floor(length / (3 * space.first_cell_size())), 1.0, 1.0 * most_layers);
  levels.resize(static_cast<std::size_t>(n) + 1);
  for (std::size_t i = 0; i < levels.size(); ++i)
    levels[i] = box.lower[axis] + length * static_cast<double>(i) / n;
  return levels;
}

/// The first n, or their slopes.
template <typename Number>
void legendre(const Number& x, int n, bool slopes, Number* values) {
  Number before{};
  Number now = before + 1;
  Number slope{};
  for (int j = 0; j < n; ++j) {
    values[j] = slopes ? slope : now;
    const double degree = j + 1;
    slope = x * slope + degree * now;
    before = std::exchange(now, (2 - 1 / degree) * x * now - (1 - 1 / degree) * before);
  }
}

/// Sums for each layer. Each lane gathers its own while its points stay in one layer.
class LayerSums {
public:
  LayerSums(const Vector& levels, std::size_t per_layer)
      : levels_(levels), of_lanes_(per_layer), sums_((levels.size() - 1) * per_layer) {}

  /// Moves each lane to the layer of its position, and returns the place there, between −1 and 1.
  Simd move_to(const Simd& y) {
    for (int lane = 0; lane < simd_width; ++lane)
      if (!(lower_[lane] <= y[lane] && y[lane] < upper_[lane])) {
        flush(lane);
        layers_[lane] = std::upper_bound(levels_.begin() + 1, levels_.end() - 1, y[lane]) - levels_.begin() - 1;
        lower_[lane] = levels_[layers_[lane]];
        upper_[lane] = levels_[layers_[lane] + 1];
      }
    return 2 * (y - lower_) / (upper_ - lower_) - 1;
  }

  Simd& operator[](std::size_t entry) { return of_lanes_[entry]; }

  Vector finish() {
    for (int lane = 0; lane < simd_width; ++lane)
      flush(lane);
    return std::move(sums_);
  }

private:
  void flush(int lane) {
    for (std::size_t entry = 0; entry < of_lanes_.size(); ++entry) {
      sums_[layers_[lane] * of_lanes_.size() + entry] += of_lanes_[entry][lane];
      of_lanes_[entry][lane] = 0;
    }
  }

  const Vector& levels_;
  std::array<std::size_t, simd_width> layers_{};
  Simd lower_{}, upper_{};
  std::vector<Simd> of_lanes_;
  Vector sums_;
};

} // namespace

Profiles::Profiles(const StatisticSetup& setup)
    : axis_(setup.settings.output.profile_axis), n_polynomials_(setup.space.sizes().order + 1),
      rule_(setup.space.element().basis.quadrature(2 * setup.space.sizes().order + 2)),
      levels_(levels_along(setup.space, axis_)) {
  use(setup);
  const int dim = setup.space.dim();
  for (int j = 0; j < n_components(); ++j)
    for (int i = 0; i <= j; ++i)
      if (i < dim || i == j)
        pairs_.emplace_back(i, j);
}

// Where cells cross the layers, the moments depend on the mesh, and it is their fit that stays.
void Profiles::use(const StatisticSetup& setup) {
  const Vector coefficients = sums_.empty() ? Vector() : fit(sums_);
  setup_.emplace(setup);
  values_.emplace(setup.space, rule_.points);
  const Vector gram = sums_.empty() ? Vector() : moments(nullptr);
  const std::size_t n = n_polynomials_;
  const std::size_t per_layer = sums_.size() / (levels_.size() - 1);
  for (std::size_t i = 0; i < sums_.size(); ++i)
    sums_[i] = local_dot(&gram[(i / per_layer * n + i % n) * n], &coefficients[i - i % n], n);
}

// As [quantity][point].
void Profiles::find_samples(const State& state, std::vector<Simd>& samples) const {
  const int dim = setup_->space.dim();
  const int n = rule_.size();
  samples.resize(n_quantities() * n);
  auto next = samples.begin();
  const Simd* velocity = values_->starred();
  for (int c = 0; c < dim; ++c)
    for (int q = 0; q < n; ++q)
      *next++ = velocity[q * dim + c];
  for (const ScalarState& scalar : state.scalars)
    next = std::copy_n(values_->nodal(scalar.at_nodes, 1), n, next);
  for (const auto& [i, j] : pairs_)
    for (int q = 0; q < n; ++q)
      *next++ = samples[i * n + q] * samples[j * n + q];
}

Vector Profiles::moments(const State* state) const {
  const Space& space = setup_->space;
  const std::size_t n = n_polynomials_;
  const std::size_t n_rows = state != nullptr ? n_quantities() : n;
  LayerSums layers(levels_, n_rows * n);
  std::vector<Simd> samples;
  std::vector<Simd> polynomials(n);
  for (int batch = 0; batch < space.n_batches(); ++batch) {
    if (state != nullptr) {
      values_->reinit(batch, state->velocity());
      find_samples(*state, samples);
    } else {
      values_->reinit(batch);
    }
    const Simd* positions = values_->positions();
    for (int q = 0; q < rule_.size(); ++q) {
      const Simd weight =
          rule_.weights[q] * values_->volume_ratio(q) * space.geometry(batch).volume * space.fluid(batch);
      legendre(layers.move_to(positions[q * space.dim() + axis_]), n_polynomials_, false, polynomials.data());
      for (std::size_t k = 0; k < n_rows; ++k) {
        const Simd value = weight * (state != nullptr ? samples[k * rule_.size() + q] : polynomials[k]);
        for (std::size_t j = 0; j < n; ++j)
          layers[k * n + j] += value * polynomials[j];
      }
    }
  }
  Vector sums = layers.finish();
  mpi::sum_each(sums, space.comm());
  return sums;
}

void Profiles::record(const State& state) {
  const std::optional<double>& from = setup_->settings.output.average_from;
  if (!from || state.step == 0 || !has_passed(state, *from))
    return;
  const double weight = std::min(state.step_length, state.time - *from);
  const Vector newest = moments(&state);
  sums_.resize(newest.size());
  add_scaled(sums_, weight, newest);
  duration_ += weight;
}

void Profiles::persist(Archive& archive, const State& state) {
  const std::optional<double>& from = setup_->settings.output.average_from;
  if (!from || !has_passed(state, *from))
    return;
  const Vector wanted{static_cast<double>(axis_), *from};
  Vector kind = wanted;
  archive.optional_numbers("profiles/kind", kind);
  if (!archive.holds("profiles/kind") || kind != wanted)
    throw InputError(format("it has no profiles along this axis from t = %g. To begin new ones, set 'output/average "
                            "from' to %.12g or later",
                            *from, state.time));
  archive.number("profiles/duration", duration_);
  archive.numbers("profiles/sums", sums_);
  if (sums_.size() != (levels_.size() - 1) * n_quantities() * n_polynomials_)
    throw DamagedCheckpoint("its profiles have another size");
}

// A little more on the diagonal serves a layer that the fluid hardly reaches, and leaves an empty one not a number.
Vector Profiles::fit(Vector sums) const {
  const int n = n_polynomials_;
  const auto n_sides = static_cast<int>(n_quantities());
  const Vector gram = moments(nullptr);
  for (std::size_t layer = 0; layer + 1 < levels_.size(); ++layer) {
    const double* own = &gram[layer * n * n];
    double* right_sides = &sums[layer * n_sides * n];
    std::vector<Simd> matrix(std::size_t{1} * n * n);
    std::vector<Simd> solutions(std::size_t{1} * n * n_sides);
    for (int e = 0; e < n * n; ++e)
      matrix[e] += own[e] + (e % (n + 1) == 0 ? 1e-14 * own[0] : 0);
    for (int e = 0; e < n * n_sides; ++e)
      solutions[e % n * n_sides + e / n] += right_sides[e];
    solve_in_each_lane(n, n_sides, matrix.data(), solutions.data());
    for (int e = 0; e < n * n_sides; ++e)
      right_sides[e] = solutions[e % n * n_sides + e / n][0];
  }
  return sums;
}

Vector Profiles::values_at(const Vector& coefficients, std::size_t layer, double place, bool slopes) const {
  const std::size_t n = n_polynomials_;
  Vector polynomials(n);
  legendre(place, n_polynomials_, slopes, polynomials.data());
  if (slopes)
    scale(polynomials, 2 / (levels_[layer + 1] - levels_[layer]));
  Vector values(n_quantities());
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] = local_dot(&coefficients[(layer * values.size() + k) * n], polynomials.data(), n);
  return values;
}

// The product of two fitted means has twice their degree, so it is fitted in its turn before it is taken away.
void Profiles::centre(Vector& coefficients) const {
  const std::size_t n = n_polynomials_;
  const Quadrature rule = simplex_quadrature(1, 3 * (n_polynomials_ - 1));
  Vector polynomials(n);
  for (std::size_t layer = 0; layer + 1 < levels_.size(); ++layer) {
    Vector products(pairs_.size() * n);
    Vector squares(n);
    for (int q = 0; q < rule.size(); ++q) {
      const double place = 2 * rule.points[q][0] - 1;
      const Vector values = values_at(coefficients, layer, place, false);
      legendre(place, n_polynomials_, false, polynomials.data());
      for (std::size_t j = 0; j < n; ++j) {
        squares[j] += rule.weights[q] * polynomials[j] * polynomials[j];
        for (std::size_t p = 0; p < pairs_.size(); ++p)
          products[p * n + j] += rule.weights[q] * polynomials[j] * values[pairs_[p].first] * values[pairs_[p].second];
      }
    }
    for (std::size_t i = 0; i < products.size(); ++i)
      coefficients[(layer * n_quantities() + n_components()) * n + i] -= products[i] / squares[i % n];
  }
}

// From the slope of the mean velocity, at the ends of the axis that are flat walls at rest.
std::pair<double, std::array<bool, 2>> Profiles::friction_velocity(const Vector& coefficients) const {
  const Space& space = setup_->space;
  Vector areas(2);
  for (const BoundaryFace& face :
       setup_->boundary.faces_where([](const auto& one) { return one.fixes() == Fixes::rest; })) {
    const int end = face.normal[axis_] > 0 ? 1 : 0;
    const double y = face_centre(space.mesh(), space.mesh().cells[face.cell], face.face)[axis_];
    if (std::abs(y - (end == 1 ? levels_.back() : levels_.front())) < 1e-8 * (levels_.back() - levels_.front()))
      areas[end] += face.area;
  }
  mpi::sum_each(areas, space.comm());
  double stress = 0;
  for (const int end : {0, 1}) {
    const Vector slopes = values_at(coefficients, end * (levels_.size() - 2), 2 * end - 1, true);
    Point shear;
    for (int c = 0; c < space.dim(); ++c)
      shear[c] = c == axis_ ? 0 : slopes[c];
    stress +=
        areas[end] > 0 ? setup_->settings.physics.viscosity * norm(shear) * areas[end] / (areas[0] + areas[1]) : 0;
  }
  return {std::sqrt(stress), {areas[0] > 0, areas[1] > 0}};
}

std::vector<Row> Profiles::rows(const State& state) const {
  Vector means = duration_ > 0 ? sums_ : moments(&state);
  scale(means, duration_ > 0 ? 1 / duration_ : 1);
  Vector coefficients = fit(std::move(means));
  centre(coefficients);
  const auto [speed, is_wall] = friction_velocity(coefficients);
  const int dim = setup_->space.dim();
  const auto name_of = [&](int c) { return c < dim ? std::string(1, "uvw"[c]) : state.scalars[c - dim].name; };
  const Quadrature sites = simplex_quadrature(1, 2 * n_polynomials_ - 1);
  std::vector<Row> all;
  for (std::size_t i = 0; i < (levels_.size() - 1) * sites.size(); ++i) {
    const std::size_t layer = i / sites.size();
    const double share = sites.points[i % sites.size()][0];
    const double y = levels_[layer] + share * (levels_[layer + 1] - levels_[layer]);
    const Vector values = values_at(coefficients, layer, 2 * share - 1, false);
    if (!std::isfinite(values[0]))
      continue;
    Row& row = all.emplace_back(
        Row{{"step", state.step}, {"time", state.time}, {"duration", duration_}, {std::string(1, "xyz"[axis_]), y}});
    Row in_wall_units;
    for (int c = 0; c < n_components(); ++c) {
      row.push_back({"mean_" + name_of(c), values[c]});
      if (c < dim)
        in_wall_units.push_back({name_of(c) + "_plus", values[c] / speed});
    }
    for (std::size_t p = 0; p < pairs_.size(); ++p) {
      const auto [a, b] = pairs_[p];
      const double covariance = values[n_components() + p];
      row.push_back({b < dim  ? "reynolds_" + name_of(a) + name_of(b)
                     : a == b ? name_of(b) + "_variance"
                              : name_of(b) + "_flux_" + "xyz"[a],
                     covariance});
      if (b < dim)
        in_wall_units.push_back({name_of(a) + name_of(b) + "_plus", covariance / (speed * speed)});
    }
    if (!(speed > 0))
      continue;
    const double length = levels_.back() - levels_.front();
    const double distance =
        std::min(is_wall[0] ? y - levels_.front() : length, is_wall[1] ? levels_.back() - y : length);
    row.push_back({"friction_velocity", speed});
    row.push_back({"y_plus", distance * speed / setup_->settings.physics.viscosity});
    row.insert(row.end(), in_wall_units.begin(), in_wall_units.end());
  }
  return all;
}

} // namespace emapr
