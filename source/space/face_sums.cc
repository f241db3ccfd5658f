#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/space/face_sums.h>
#include <limits>
#include <tuple>

namespace emapr {
FaceSums::FaceSums(const Space& space)
    : space_(space), rank_(mpi::rank(space.comm())), partners_(face_partners(space.mesh())) {}

bool FaceSums::leads(std::size_t side) const {
  const FacePartner& other = partners_[side];
  return other.rank < 0 || std::tuple(rank_, side) <
                               std::tuple(other.rank, std::size_t{1} * other.cell * (space_.dim() + 1) + other.face);
}

Numbering FaceSums::number_faces(const std::vector<bool>& chosen) const {
  Numbering faces;
  int n_owned = 1;
  for (std::size_t side = 0; side < partners_.size(); ++side)
    faces.of_cells.push_back(chosen[side] && leads(side) ? n_owned++ : 0);
  faces.claim(n_owned, space_.comm());

  std::vector<std::vector<std::array<int, 2>>> told(mpi::size(space_.comm()));
  for (std::size_t side = 0; side < partners_.size(); ++side) {
    faces.of_cells[side] += faces.first_owned;
    if (const FacePartner& other = partners_[side]; chosen[side] && leads(side) && other.rank >= 0)
      told[other.rank].push_back({other.cell * (space_.dim() + 1) + other.face, faces.of_cells[side]});
  }
  for (const auto& numbers : mpi::exchange(told, space_.comm()))
    for (const auto& [side, number] : numbers)
      faces.of_cells[side] = number;
  return faces;
}

// Only a periodic partner may list the corners in another order.
int FaceSums::point_on_leader(std::size_t side, const std::vector<Point>& points, int point) const {
  const int dim = space_.dim();
  const int face = static_cast<int>(side % (dim + 1));
  if (leads(side) || space_.mesh().cells[side / (dim + 1)].boundary[face] == Cell::inner_face)
    return point;
  const FacePartner& other = partners_[side];
  const auto own = barycentric(onto_face(dim, face, points[point]));
  const auto is_same = [&](const Point& candidate) {
    const auto others = barycentric(onto_face(dim, other.face, candidate));
    double distance = 0;
    for (int corner = 0; corner <= dim; ++corner)
      distance += corner == face ? 0 : std::abs(own[corner] - others[other.corner[corner]]);
    return distance < 1e-10;
  };
  const auto found = std::find_if(points.begin(), points.end(), is_same);
  if (found == points.end())
    throw std::logic_error("the rule on a periodic face is not symmetric");
  return static_cast<int>(found - points.begin());
}

UnknownLayout FaceSums::layout(const std::vector<Point>& points, int n, const std::vector<bool>& chosen) const {
  const Numbering faces = number_faces(chosen);
  const int per_face = static_cast<int>(points.size()) * n;
  if (std::int64_t{faces.n_global} * per_face > std::numeric_limits<int>::max())
    throw RunError("the faces would have more than 2.1e9 values. Use fewer cells, or a lower order.");
  Numbering numbering{faces.n_global * per_face, faces.first_owned * per_face, faces.n_owned * per_face, {}, {}};
  for (std::size_t side = 0; side < partners_.size(); ++side)
    for (int k = 0; k < per_face; ++k)
      numbering.of_cells.push_back(faces.of_cells[side] * per_face + point_on_leader(side, points, k / n) * n + k % n);
  numbering.make_local();
  return {std::move(numbering), (space_.dim() + 1) * per_face, space_.comm()};
}
UnknownLayout FaceSums::one_for_each(const std::vector<bool>& chosen) const {
  const int dim = space_.dim();
  return layout({Point(1.0 / dim, dim == 3 ? 1.0 / dim : 0)}, 1, chosen);
}

} // namespace emapr
