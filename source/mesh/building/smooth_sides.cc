#include <emapr/mesh/building/smooth_sides.h>

#include <emapr/mesh/geometry/round_walls.h>
#include <emapr/mesh/measures.h>

#include <numeric>

namespace emapr {

std::vector<RawMesh::Element> smooth_sides(const Mesh& whole, const Neighbours& neighbours) {
  const int dim = whole.dim;
  std::vector<RawMesh::Element> faces;
  std::vector<Point> areas, centres;
  neighbours.for_each_outer([&](const Side& side) {
    const Cell& cell = whole.cells[side.cell];
    RawMesh::Element& face = faces.emplace_back();
    face.shape = dim == 2 ? ElementShape::line : ElementShape::triangle;
    for (int i = 0; i < dim; ++i)
      face.nodes[i] = static_cast<int>(whole.vertex_ids[cell.vertices[side.corner(i)]]);
    areas.push_back(outward_area(whole, cell, side.face));
    centres.push_back(face_centre(whole, cell, side.face));
  });

  // Faces meet in an edge, or in 2D in a vertex.
  DisjointSets smooth(faces.size());
  std::map<Edge, int> first_at;
  for (int f = 0; f < static_cast<int>(faces.size()); ++f)
    for (int i = 0; i < dim; ++i) {
      const Edge rim = std::minmax(faces[f].nodes[i], faces[f].nodes[(i + dim - 2) % dim]);
      if (const int other = first_at.try_emplace(rim, f).first->second;
          angle_between(areas[f], areas[other]) <= corner_angle)
        smooth.join(f, other);
    }
  std::vector<int> side_of_face;
  const int n_sides = smooth.number(side_of_face);

  std::vector<double> sizes(n_sides);
  std::vector<Point> moments(n_sides);
  const Bounds box = bounds(whole);
  for (std::size_t f = 0; f < faces.size(); ++f) {
    sizes[side_of_face[f]] += norm(areas[f]);
    moments[side_of_face[f]] += norm(areas[f]) / norm(box.upper - box.lower) * (centres[f] - box.lower);
  }
  // Rounded, so that round-off does not order equal sides.
  const auto key = [&](int side) {
    const Point centre = 1e5 / sizes[side] * moments[side];
    return std::array{-std::round(1e5 * std::log(sizes[side])), std::round(centre[0]), std::round(centre[1]),
                      std::round(centre[2])};
  };
  std::vector<int> order(n_sides), tags(n_sides);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
  constexpr int most_sides = 1000;
  for (int place = 0; place < std::min(n_sides, most_sides); ++place)
    tags[order[place]] = place + 1;
  for (std::size_t f = 0; f < faces.size(); ++f)
    faces[f].tag = tags[side_of_face[f]];
  return faces;
}

} // namespace emapr
