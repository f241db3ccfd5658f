#include <emapr/space/cell_errors.h>

#include <emapr/space/scalar_space.h>

#include <cmath>

namespace emapr {
namespace {

/// ∇λ of the corner opposite a face. It points inward, and its length is 1 over the height.
std::array<Simd, 3> inward(const SimdMatrix& inverse, int dim, int face) {
  std::array<Simd, 3> gradient{};
  for (int a = 0; a < dim; ++a)
    for (int c = 0; c < dim; ++c)
      gradient[c] += face == 0 ? -inverse[a][c] : face == a + 1 ? inverse[a][c] : Simd{};
  return gradient;
}

/// Sums the sides of each face.
template <typename Side>
Vector sum_sides(const Space& space, const UnknownLayout& faces, const Side& side_of) {
  Vector sums(faces.numbering().n_local());
  for (int batch = 0; batch < space.n_batches(); ++batch)
    faces.scatter(batch, side_of(batch), sums);
  faces.exchange().sum_shared(sums);
  return sums;
}

} // namespace

CellErrors::CellErrors(const Space& space, bool keeps_jumps)
    : space_(space), keeps_jumps_(keeps_jumps), rule_(simplex_quadrature(space.dim() - 1, 2 * space.sizes().order - 2)),
      at_nodes_(space.element(), unweighted(space.element().basis.node_positions())),
      at_faces_(space.element(), unweighted(onto_all_faces(space.dim(), rule_.points))), faces_(space) {
  const int dim = space.dim();
  for (int side = 0; side < space.n_cells() * (dim + 1); ++side)
    is_smooth_.push_back(faces_.is_inner(side / (dim + 1), side % (dim + 1)));
  if (space.mesh().regions.size() == 1)
    return;
  const UnknownLayout centres = faces_.one_for_each(is_smooth_);
  std::array<Simd, 4> regions{};
  const Vector sums = sum_sides(space, centres, [&](int batch) {
    for (int lane = 0; lane < space.n_lanes(batch); ++lane)
      for (Simd& side : regions)
        side[lane] = space.mesh().cells[batch * simd_width + lane].region;
    return regions.data();
  });
  for (std::size_t side = 0; side < is_smooth_.size(); ++side) {
    const int region = space.mesh().cells[side / (dim + 1)].region;
    is_smooth_[side] = is_smooth_[side] && sums[centres.numbering().of_cells[side]] == 2.0 * region;
  }
}

const UnknownLayout& CellErrors::layout(int n_components) {
  std::optional<UnknownLayout>& layout = layouts_[n_components > 1 ? 1 : 0];
  return layout ? *layout : layout.emplace(faces_.layout(rule_.points, 2 * n_components, is_smooth_));
}

// The second derivatives are those of the gradient's interpolant, which is exact in a straight cell.
void CellErrors::find_sides(int batch, int n_components, const Simd* nodal, Simd* sides, CellError* cells) {
  const int dim = space_.dim();
  const int n_nodes = space_.sizes().n_nodes;
  const int n_points = at_faces_.size();
  at_nodes_.reinit(space_.geometry(batch));
  at_faces_.reinit(space_.geometry(batch));
  normals_.resize(n_points);
  for (int q = 0; q < n_points; ++q) {
    normals_[q] = inward(at_faces_.map(q).inverse, dim, q / rule_.size());
    Simd length = sum_of_squares(normals_[q].data(), dim);
    for (int lane = 0; lane < simd_width; ++lane)
      length[lane] = std::sqrt(length[lane]);
    for (Simd& entry : normals_[q])
      entry /= length;
  }

  std::array<Simd, std::size_t{3} * largest_element.n_nodes> gradients;
  NodalValues derivative;
  first_.resize(n_points);
  second_.resize(std::size_t{1} * n_points * dim);
  std::fill_n(sides, 2 * n_points * n_components, Simd{});
  Simd slope{};
  for (int c = 0; c < n_components; ++c) {
    at_nodes_.scalar_values(nodal + std::ptrdiff_t{c} * n_nodes, true, gradients.data());
    slope += sum_of_squares(gradients.data(), n_nodes * dim);
    for (int e = 0; e < dim; ++e) {
      for (int node = 0; node < n_nodes; ++node)
        derivative[node] = gradients[node * dim + e];
      at_faces_.scalar_values(derivative.data(), false, first_.data());
      at_faces_.scalar_values(derivative.data(), true, second_.data());
      for (int q = 0; q < n_points; ++q) {
        sides[2 * q * n_components + c] += normals_[q][e] * first_[q];
        for (int f = 0; f < dim; ++f)
          sides[(2 * q + 1) * n_components + c] += normals_[q][e] * normals_[q][f] * second_[q * dim + f];
      }
    }
  }
  const Simd size = sum_of_squares(nodal, n_components * n_nodes);
  for (int lane = 0; lane < space_.n_lanes(batch); ++lane)
    cells[lane] = {0, 0, std::sqrt(size[lane] / n_nodes), std::sqrt(slope[lane] / n_nodes)};
}

void CellErrors::turn_onto_leaders(int batch, Simd* sides) const {
  const Mesh& mesh = space_.mesh();
  for (int lane = 0; lane < space_.n_lanes(batch); ++lane)
    for (std::ptrdiff_t i = 0; i < std::ptrdiff_t{2} * at_faces_.size(); ++i)
      if (const int boundary = mesh.cells[batch * simd_width + lane].boundary[i / 2 / rule_.size()];
          mesh.periodic_sign(boundary) < 0)
        turn_in_lane(mesh.periodic_sides[boundary].motion.rotation, mesh.dim, lane, sides + i * mesh.dim);
}

// On an interval of length h, the error's derivative is c P_k, for Legendre's polynomial. The jumps J₁ and J₂ then give
// c = h J₁/4, or h² J₂/(4 k (k + 1)). A cell takes the mean of that over its faces.
void CellErrors::judge_jumps(int cell, int n_components, const Simd* sides, const Simd* sums, CellError& error) const {
  const int dim = space_.dim();
  const double k = space_.sizes().order;
  const int lane = cell % simd_width;
  const auto first_face = is_smooth_.begin() + std::ptrdiff_t{cell} * (dim + 1);
  const auto n_faces = static_cast<double>(std::count(first_face, first_face + dim + 1, true));
  for (int face = 0; face <= dim; ++face) {
    if (!first_face[face])
      continue;
    const double h =
        1 / std::sqrt(sum_of_squares(inward(space_.geometry(cell / simd_width).inverse, dim, face).data(), dim)[lane]);
    double square = 0;
    for (int q = 0; q < rule_.size(); ++q) {
      const double weight = std::sqrt(rule_.weights[q] / n_faces / (2 * k + 1)) / 2;
      for (int c = 0, i = 2 * (face * rule_.size() + q) * n_components; c < n_components; ++c, ++i)
        for (const double jump :
             {sums[i][lane], h * (2 * sides[i + n_components][lane] - sums[i + n_components][lane]) / (k * (k + 1))}) {
          square += std::pow(weight * jump, 2);
          if (keeps_jumps_)
            error.jumps.push_back(weight * jump);
        }
    }
    error.gradient += square;
    error.value += square * h * h / 4 * (1 / (2 * k + 3) + 1 / (2 * k - 1)) / (2 * k + 1);
  }
  error.gradient = std::sqrt(error.gradient);
  // The errors of known flows on simplices are about this much larger.
  error.value = std::min(k, 2.5) * std::sqrt(error.value);
}

std::vector<CellError> CellErrors::estimate(int n_components, const Reader& read) {
  const UnknownLayout& faces = layout(n_components);
  const std::size_t width = faces.unknowns_per_cell();
  std::vector<CellError> errors(space_.n_cells());
  std::vector<Simd> sides(space_.n_batches() * width);
  std::array<Simd, std::size_t{3} * largest_element.n_nodes> nodal;
  const Vector sums = sum_sides(space_, faces, [&](int batch) {
    read(batch, nodal.data());
    find_sides(batch, n_components, nodal.data(), &sides[batch * width], &errors[std::size_t{simd_width} * batch]);
    if (n_components > 1 && space_.mesh().has_turned_sides())
      turn_onto_leaders(batch, &sides[batch * width]);
    return &sides[batch * width];
  });
  std::vector<Simd> both(width);
  for (int cell = 0; cell < space_.n_cells(); ++cell) {
    if (cell % simd_width == 0)
      faces.gather(cell / simd_width, sums, both.data());
    judge_jumps(cell, n_components, &sides[cell / simd_width * width], both.data(), errors[cell]);
  }
  return errors;
}

std::vector<CellError> CellErrors::of_velocity(const Vector& velocity) {
  const int dim = space_.dim();
  const int n_nodes = space_.sizes().n_nodes;
  CellField u;
  return estimate(dim, [&](int batch, Simd* values) {
    space_.read(batch, velocity, u);
    for (int i = 0; i < dim * n_nodes; ++i)
      values[i % dim * n_nodes + i / dim] = u.coefficients[i];
  });
}

std::vector<CellError> CellErrors::of_scalar(const Vector& by_cells) {
  return estimate(1, [&](int batch, Simd* values) {
    std::copy_n(nodal_values(space_, batch, by_cells).begin(), space_.sizes().n_nodes, values);
  });
}

} // namespace emapr
