#include <emapr/output/vtu_pieces.h>

#include <emapr/mesh/measures.h>
#include <emapr/output/sub_cells.h>

namespace emapr {

VtuPiece volume_piece(const Space& space, std::vector<FieldName> names, const Vector& velocity,
                      const std::function<void(CellValues&, int, std::vector<Simd>&)>& evaluate) {
  const SubCells sub_cells(space.sizes());
  VtuPiece piece{space.dim(), space.dim(), sub_cells.degree, std::move(names)};
  CellValues values(space, sub_cells.points);
  std::vector<Simd> rows;
  for (int batch = 0; batch < space.n_batches(); ++batch) {
    values.reinit(batch, velocity);
    evaluate(values, batch, rows);
    const std::size_t n_rows = rows.size() / sub_cells.points.size();
    for (int lane = 0; lane < space.n_lanes(batch); ++lane) {
      const bool is_upright = signed_volume(space.mesh(), space.mesh().cells[batch * simd_width + lane]) > 0;
      for (const std::vector<int>& points : is_upright ? sub_cells.upright : sub_cells.mirrored)
        for (const int point : points)
          for (std::size_t row = 0; row < n_rows; ++row)
            piece.values.push_back(rows[point * n_rows + row][lane]);
    }
  }
  return piece;
}

void interleave(std::vector<ArrayAtPoints> arrays, CellValues& values, int dim, std::vector<Simd>& rows) {
  arrays.emplace_back(values.positions(), dim);
  rows.clear();
  for (std::ptrdiff_t q = 0; q < values.n_points(); ++q)
    for (const auto& [array, n] : arrays)
      rows.insert(rows.end(), array + q * n, array + (q + 1) * n);
}

VtuPiece solution_piece(const Space& space, const State& state) {
  return volume_piece(space, field_names(space.mesh(), state), state.velocity(),
                      [&](CellValues& values, int batch, std::vector<Simd>& rows) {
                        evaluate_fields(values, space.mesh(), batch, state, rows);
                      });
}

VtuPiece averages_piece(const Space& space, const State& state, const MeanFlow& mean) {
  const int dim = space.dim();
  const int n_pairs = dim * (dim + 1) / 2;
  std::vector<FieldName> names{{"mean_velocity", dim}, {"mean_pressure", 1}};
  for (const std::string& name : reynolds_names(dim))
    names.push_back({name, 1});
  for (const ScalarState& scalar : state.scalars)
    names.push_back({"mean_" + scalar.name, 1});
  return volume_piece(space, names, mean.velocity, [&](CellValues& values, int /*batch*/, std::vector<Simd>& rows) {
    std::vector<std::vector<Simd>> scalars;
    for (const Vector& scalar : mean.scalars)
      scalars.push_back(values.scalar(scalar));
    std::vector<ArrayAtPoints> parts{
        {values.velocity(), dim}, {values.pressure(mean.pressure), 1}, {values.nodal(mean.stresses, n_pairs), n_pairs}};
    for (const std::vector<Simd>& scalar : scalars)
      parts.emplace_back(scalar.data(), 1);
    interleave(parts, values, dim, rows);
  });
}

} // namespace emapr
