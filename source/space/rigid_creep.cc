#include <emapr/base/mpi.h>
#include <emapr/base/precise_matrix.h>
#include <emapr/space/boundary_nodes.h>
#include <emapr/space/rigid_creep.h>
#include <emapr/space/slip_boundary.h>

namespace emapr {
namespace {

constexpr int n_rigid_motions = 6;

/// Three translations, then three rotations about the origin.
Point rigid_motion(int index, const Point& x) {
  Point axis;
  axis[index % 3] = 1;
  return index < 3 ? axis : cross(axis, x);
}

struct WallSample {
  /// From the middle of the mesh, in units of its diameter.
  Point position;
  Point velocity;
  BoundaryNode node;

  /// In the directions of the node's unknowns, as the velocity is.
  Point rigid(int index) const { return node.turn.back(rigid_motion(index, position)); }
};

/// The coefficients of the rigid motion that fits the samples best.
PreciseMatrix fit_rigid_motion(const std::vector<WallSample>& samples, MPI_Comm comm) {
  constexpr int n = n_rigid_motions;
  Vector sums(n * (n + 1));
  for (const WallSample& sample : samples)
    for (int i = 0; i < n; ++i)
      for (int j = 0; j <= n; ++j)
        sums[i * (n + 1) + j] += dot(sample.rigid(i), j < n ? sample.rigid(j) : sample.velocity);
  mpi::sum_each(sums, comm);
  PreciseMatrix normal(n, n);
  PreciseMatrix right_side(n, 1);
  for (int i = 0; i < n; ++i) {
    // Samples on one line leave a rotation open.
    for (int j = 0; j < n; ++j)
      normal(i, j) = sums[i * (n + 1) + j] + (i == j ? 1e-12 * (1 + sums[0]) : 0);
    right_side(i, 0) = sums[i * (n + 1) + n];
  }
  return solve(normal, right_side);
}

} // namespace

// The faces at a node disagree on the wall's normal by about its error. A motion that crosses the wall by less than
// that is tangent to the true wall, as far as the mesh can tell.
Creep classify_creep(const Space& space, const BoundaryConditions& boundary, const Vector& velocity) {
  const Bounds box = bounds(space.mesh());
  std::vector<WallSample> samples;
  for (BoundaryNode& node : boundary_nodes(space, boundary.faces())) {
    if (node.unknowns[0] >= space.numbering().n_owned)
      continue;
    Point value;
    for (int c = 0; c < space.dim(); ++c)
      value[c] = velocity[node.unknowns[c]];
    samples.push_back(
        {1 / space.measures().diameter * (node.position - 0.5 * (box.lower + box.upper)), value, std::move(node)});
  }
  const PreciseMatrix coefficients = fit_rigid_motion(samples, space.comm());

  enum { size, misfit, crossing, uncertainty, n_sums };
  Vector squares(n_sums);
  for (const WallSample& sample : samples) {
    const Point& value = sample.velocity;
    const BoundaryNode& node = sample.node;
    Point rigid;
    for (int i = 0; i < n_rigid_motions; ++i)
      rigid += static_cast<double>(coefficients(i, 0)) * sample.rigid(i);
    squares[size] += dot(value, value);
    squares[misfit] += dot(value - rigid, value - rigid);
    Point across;
    for (const Point& normal : slip_directions(node, boundary.conditions()))
      across += dot(rigid, normal) * normal;
    squares[crossing] += dot(across, across);
    for (const BoundaryNode::Face& face : node.faces)
      if (boundary.conditions()[face.boundary].fixes() == Fixes::normal)
        squares[uncertainty] += std::pow(dot(rigid - across, face.normal), 2);
  }
  mpi::sum_each(squares, space.comm());
  if (!(squares[misfit] < 0.04 * squares[size]))
    return Creep::none;
  return squares[crossing] <= 2 * squares[uncertainty] + 1e-18 * squares[size] ? Creep::free : Creep::held;
}

} // namespace emapr
