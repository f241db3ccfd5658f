#include <emapr/output/field_files.h>

#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/mesh/measures.h>
#include <emapr/output/sub_cells.h>

namespace emapr {
namespace {

/// `evaluate(values, rows)` gives a batch's values as [point][row].
template <typename Evaluate>
VtuPiece volume_piece(const Space& space, std::vector<FieldName> names, const Vector& velocity,
                      const Evaluate& evaluate) {
  const SubCells sub_cells(space.sizes());
  VtuPiece piece{space.dim(), space.dim(), sub_cells.degree, std::move(names)};
  CellValues values(space, sub_cells.points);
  std::vector<Simd> rows;
  for (int batch = 0; batch < space.n_batches(); ++batch) {
    values.reinit(batch, velocity);
    evaluate(values, rows);
    const std::size_t n_rows = rows.size() / sub_cells.points.size();
    for (int lane = 0; lane < space.n_lanes(batch); ++lane) {
      const bool is_upright = signed_volume(space.mesh(), space.mesh().cells[batch * simd_width + lane]) > 0;
      for (const std::vector<int>& points : is_upright ? sub_cells.upright : sub_cells.mirrored)
        for (const int point : points)
          for (std::size_t row = 0; row < n_rows; ++row)
            piece.values.push_back(static_cast<float>(rows[point * n_rows + row][lane]));
    }
  }
  return piece;
}

} // namespace

VtuPiece solution_piece(const Space& space, const FlowState& state) {
  return volume_piece(
      space, field_names(space.dim(), mpi::any(!state.temperature.empty(), space.comm())), state.velocity,
      [&](CellValues& values, std::vector<Simd>& rows) { evaluate_fields(values, space.dim(), state, rows); });
}

VtuPiece averages_piece(const Space& space, const MeanFlow& mean) {
  const int dim = space.dim();
  const int n_pairs = dim * (dim + 1) / 2;
  std::vector<FieldName> names{{"mean_velocity", dim}, {"mean_pressure", 1}};
  for (const std::string& name : reynolds_names(dim))
    names.push_back({name, 1});
  const int n_temperatures = mpi::any(!mean.temperature.empty(), space.comm()) ? 1 : 0;
  if (n_temperatures > 0)
    names.push_back({"mean_temperature", 1});
  return volume_piece(space, names, mean.velocity, [&](CellValues& values, std::vector<Simd>& rows) {
    const Simd* nodal = values.nodal(mean.temperature, n_temperatures);
    const std::vector<Simd> temperature(nodal, nodal + std::ptrdiff_t{n_temperatures} * values.n_points());
    const std::array<std::pair<const Simd*, int>, 5> parts{{{values.velocity(), dim},
                                                            {values.pressure(mean.pressure), 1},
                                                            {values.nodal(mean.stresses, n_pairs), n_pairs},
                                                            {temperature.data(), n_temperatures},
                                                            {values.positions(), dim}}};
    rows.clear();
    for (std::ptrdiff_t q = 0; q < values.n_points(); ++q)
      for (const auto& [part, n] : parts)
        rows.insert(rows.end(), part + q * n, part + (q + 1) * n);
  });
}

void FieldSeries::write(const VtuPiece& piece, const FlowState& state) {
  write_vtu(piece, state.time, folder_, OutputFolder::field_file(name_, state.step));
  steps_.push_back(state.step);
  times_.push_back(state.time);
  write_list();
}

void FieldSeries::persist(Archive& archive) {
  archive.numbers("output/" + name_ + " steps", steps_);
  archive.numbers("output/" + name_ + " times", times_);
  if (steps_.size() != times_.size())
    throw DamagedCheckpoint("its list of field files is broken");
}

void FieldSeries::rewind(int last_step) const {
  if (steps_.empty())
    folder_.remove(name_ + ".pvd");
  else
    write_list();
  folder_.remove_numbered([&](int step) { return OutputFolder::field_file(name_, step); },
                          [&](int step) { return step > last_step; });
}

void FieldSeries::write_list() const {
  std::string text = "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n";
  for (std::size_t i = 0; i < steps_.size(); ++i)
    text += format("    <DataSet timestep=\"%.12g\" part=\"0\" file=\"%s\"/>\n", times_[i],
                   OutputFolder::field_file(name_, static_cast<int>(steps_[i])).c_str());
  folder_.replace(name_ + ".pvd", text + "  </Collection>\n</VTKFile>\n");
}

} // namespace emapr
