#include <emapr/analysis/goal_error.h>

#include <emapr/analysis/goal.h>
#include <emapr/base/mpi.h>
#include <emapr/input/matching/match_mesh.h>
#include <emapr/mesh/adaptation/forest.h>
#include <emapr/space/cell_errors.h>

#include <cmath>
#include <limits>

namespace emapr {
namespace {

// A force or a flux is the residual, tested with a function φ on its boundary's nodes. So the adjoint of the free
// unknowns jumps at that boundary, and it is z + φ that is smooth.

/// Of the values that a boundary's faces give their nodes, each node takes the mean.
void add_means(const UnknownLayout& layout, Vector sums, Vector counts, Vector& adjoint) {
  layout.exchange().sum_shared(sums);
  layout.exchange().sum_shared(counts);
  for (std::size_t i = 0; i < sums.size(); ++i)
    adjoint[i] += counts[i] > 0 ? sums[i] / counts[i] : 0;
}

void add_force_test(const Problem& problem, int wall, const Point& force, const Point& torque, Vector& adjoint) {
  const Space& space = problem.space;
  const std::vector<Point> nodes = space.element().basis.node_positions();
  Vector sums(space.n_velocities());
  Vector counts(sums.size());
  for (const BoundaryFace& face : problem.boundary.faces())
    for (const int node : face.boundary == wall ? space.element().basis.face_nodes(face.face) : std::vector<int>()) {
      const Point x = map_to_cell(problem.mesh, problem.mesh.cells[face.cell], nodes[node]);
      const Point value = space.turn_at(face.cell, node).back(force + cross(torque, x));
      for (int c = 0; c < space.dim(); ++c) {
        sums[space.unknowns(face.cell)[node * space.dim() + c]] += value[c];
        counts[space.unknowns(face.cell)[node * space.dim() + c]] += 1;
      }
    }
  add_means(space, std::move(sums), std::move(counts), adjoint);
}

void add_boundary_tests(const Instance& instance, const BoundaryWeights& weights, FieldVectors& adjoint) {
  const Problem& problem = *instance.problem;
  const std::vector<int> walls = force_boundaries(instance.settings, problem.mesh.boundaries);
  const double density = instance.settings.physics.density;
  for (std::size_t w = 0; 6 * w < weights.forces.size(); ++w)
    if (const double* own = &weights.forces[6 * w]; !problem.boundary.conditions()[walls[w]].is_open())
      add_force_test(problem, walls[w], density * Point(own[0], own[1], own[2]),
                     density * Point(own[3], own[4], own[5]), adjoint[velocity_field]);
  for (const Scalar& scalar : problem.scalars)
    for (const ScalarBoundary::Node& node : scalar.boundary.nodes())
      for (const int boundary : node.boundaries)
        adjoint[scalar.field][node.index] +=
            weights.fluxes[scalar.field - 1][boundary] / static_cast<double>(node.boundaries.size());
}

/// Nothing for a goal without a derivative, such as a largest value.
std::optional<FieldVectors> smooth_adjoint(Instance& instance, const SteadyPoint& point, double& round_off) {
  constexpr double tolerance = 1e-7;
  SteadyEquations equations(*instance.problem, point);
  GoalFunctional goal(instance.settings, *instance.problem);
  try {
    BoundaryWeights weights;
    Vector gradient = goal.gradient(equations, &weights);
    Vector sizes(gradient.size());
    std::transform(gradient.begin(), gradient.end(), equations.unknowns().begin(), sizes.begin(),
                   [](double slope, double x) { return std::sqrt(std::abs(slope * x)); });
    round_off = std::numeric_limits<double>::epsilon() * equations.dot(sizes, sizes);
    FieldVectors adjoint =
        equations.layout().split(equations.solve(std::move(gradient), tolerance, Action::transposed));
    add_boundary_tests(instance, weights, adjoint);
    return adjoint;
  } catch (const RunError&) {
    return std::nullopt;
  }
}

double wall_area(const Mesh& mesh, const Cell& cell) {
  double area = 0;
  for (int face = 0; face <= mesh.dim; ++face)
    if (cell.boundary[face] != Cell::inner_face)
      area += norm(outward_area(mesh, cell, face));
  return area;
}

} // namespace

// The error is a(e, w), where e and w are what the element cannot hold of the flow and of the adjoint z. Where the two
// are alike, as at a body whose drag is asked for, the cells add up. Elsewhere they mostly cancel. A wall that moves by
// δ changes the goal by the integral of δ times the same form of the flow and z themselves.
ErrorShares find_error_shares(Instance& instance, const SteadyPoint& point, double goal) {
  constexpr double share_by_chance = 0.03;
  Problem& problem = *instance.problem;
  const Space& space = problem.space;
  problem.solver.release();
  double round_off = 0;
  const std::optional<FieldVectors> adjoint = smooth_adjoint(instance, point, round_off);
  problem.solver.release();

  CellErrors cell_errors(space, true);
  const auto errors_of = [&](FieldId field, const FieldVectors& x) {
    return field == velocity_field ? cell_errors.of_velocity(x[field])
                                   : cell_errors.of_scalar(problem.scalar_space->by_cells(x[field]));
  };
  const std::vector<CellError> flow = errors_of(velocity_field, point.fields);
  const double volume = space.measures().volume + space.measures().solid_volume;
  ErrorShares shares{Vector(space.n_cells()), Vector(space.n_cells(), std::abs(goal) / volume)};
  shares.round_off = round_off;
  for (FieldId field = 0; field < problem.equations.n_fields(); ++field) {
    const FieldInfo& info = problem.equations.field(field);
    const std::vector<CellError> own = field == velocity_field ? flow : errors_of(field, point.fields);
    const std::vector<CellError> weights = adjoint ? errors_of(field, *adjoint) : own;
    Vector products(space.n_cells());
    Vector forms(space.n_cells());
    double whole_form = 0;
    double bound = 0;
    for (int cell = 0; cell < space.n_cells(); ++cell) {
      const double diffusivity = field == velocity_field
                                     ? info.diffusivity
                                     : problem.scalars[field - 1].conductivity[cell / simd_width][cell % simd_width];
      const CellError &e = own[cell], &w = weights[cell];
      const double aligned = diffusivity * std::abs(local_dot(e.jumps.data(), w.jumps.data(), e.jumps.size()));
      const double most = e.gradient * (diffusivity * w.gradient + flow[cell].size * w.value);
      products[cell] = space.volume(cell) * (aligned + share_by_chance * most);
      bound += space.volume(cell) * most;
      forms[cell] = e.slope * (diffusivity * w.slope + flow[cell].size * w.size);
      whole_form += space.volume(cell) * forms[cell];
    }
    // Without an adjoint, each field counts by its relative error.
    whole_form = mpi::sum(whole_form, space.comm());
    const double factor = adjoint ? 1 : whole_form > 0 ? std::abs(goal) / whole_form : 0;
    add_scaled(shares.of_element, factor, products);
    add_scaled(shares.of_walls, factor, forms);
    shares.bound += factor * bound;
  }

  const Vector gaps = wall_gaps(problem.mesh);
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    if (const Cell& own = problem.mesh.cells[cell];
        own.is_curved() || gaps[cell] > 0 || instance.settings.mesh.mapping.is_set())
      shares.wall_slope += shares.of_walls[cell] * wall_area(problem.mesh, own);
    shares.bound += shares.of_walls[cell] *= gaps[cell];
  }
  shares.wall_slope = mpi::sum(shares.wall_slope, space.comm());
  shares.bound = mpi::sum(shares.bound, space.comm());
  return shares;
}

} // namespace emapr
