#include <emapr/mesh/geometry/map_vertices.h>

#include <emapr/mesh/geometry/cell_shape.h>

namespace emapr {

void map_vertices(const Field& mapping, double scale, Mesh& whole) {
  const int dim = whole.dim;
  const auto image = [&](const Point& x) {
    const Point moved = mapping(scale * x, 0);
    if (!std::isfinite(norm(moved)))
      mapping.origin.refuse("this is not finite at " + to_string(scale * x, dim) + ". Mend the expression.");
    return 1 / scale * moved;
  };
  const Mesh before = whole;
  std::transform(whole.vertices.begin(), whole.vertices.end(), whole.vertices.begin(), image);

  // A mirror turns all cells over, and a fold only some.
  const auto stretch = [&](std::size_t c) {
    return signed_volume(whole, whole.cells[c]) / signed_volume(before, before.cells[c]);
  };
  double sense = 0;
  for (std::size_t c = 0; c < whole.cells.size(); ++c)
    sense += stretch(c) > 0 ? 1 : -1;
  for (std::size_t c = 0; c < whole.cells.size(); ++c) {
    Cell& cell = whole.cells[c];
    if (!(std::copysign(1, sense) * stretch(c) > 0) || is_flat(whole, cell))
      mapping.origin.refuse("this flattens or folds the cell at " +
                            to_string(scale * cell_centre(before, before.cells[c]), dim) +
                            ". The field must keep the points apart; where it does, use more cells.");
    const CellShape shape = shape_of(before, before.cells[c]);
    Bends bends;
    for (int b = 0; b <= dim; ++b)
      for (int a = 0; a < b; ++a)
        if (const Point& bend = shape.bends[edge_index(a, b)]; !is_zero(bend))
          bends[edge_index(a, b)] = image(0.5 * (shape.corners[a] + shape.corners[b]) + bend) -
                                    0.5 * (whole.vertex(cell, a) + whole.vertex(cell, b));
    const CellShape quadratic{dim, shape.corners, shape.bends};
    Details details = shape.details;
    for (std::size_t i = 0; i < details.size(); ++i)
      if (const Barycentric at = lattice_point(lattice(dim, whole.shape_degree)[i]); !is_zero(details[i])) {
        const Point x = quadratic.map(reference_point(at));
        details[i] = image(x + details[i]) - image(x);
      }
    set_bends(whole, cell, bends, details);
  }
}

} // namespace emapr
