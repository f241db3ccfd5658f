#include <emapr/output/field_files.h>

#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/input/text/characters.h>
#include <emapr/mesh/measures.h>
#include <emapr/output/sub_cells.h>

namespace emapr {
namespace {

// NAME.pvd has blank lines for the entries to come. Filling one leaves the file's size alone and stays within one
// sector of the disk, so the XML is whole for a reader, and after a kill or on a full disk.
constexpr std::size_t slot_bytes = 128;

std::string list_slot(std::string text) {
  text.resize(slot_bytes - 1, ' ');
  return text + '\n';
}

} // namespace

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

void FieldSeries::write(const VtuPiece& piece, int step, double time) {
  write_vtu(piece, time, folder_, OutputFolder::field_file(name_, step));
  steps_.push_back(step);
  times_.push_back(time);
  const std::size_t n = steps_.size();
  const auto fill_slot = [&](const std::string& text) {
    return folder_.overwrite(name_ + ".pvd", list_size_, n * slot_bytes, text);
  };
  // A reader may see half of a write. Without its '<', any part of the entry is plain text, so that comes last.
  const std::string entry = list_entry(n - 1);
  if (n > capacity_ || !fill_slot(replace_all(entry, "<", " ")) || !fill_slot(entry))
    write_list();
}

void FieldSeries::persist(Archive& archive) {
  archive.numbers("output/" + name_ + " steps", steps_);
  archive.numbers("output/" + name_ + " times", times_);
  if (steps_.size() != times_.size())
    throw DamagedCheckpoint("its list of field files is broken");
}

void FieldSeries::rewind() {
  if (steps_.empty())
    folder_.remove(name_ + ".pvd");
  else
    write_list();
  folder_.remove_numbered([&](int step) { return OutputFolder::field_file(name_, step); },
                          [&](int step) { return steps_.empty() || step > steps_.back(); });
}

std::vector<std::string> FieldSeries::names_after(int step) const {
  std::vector<std::string> names;
  for (auto later = steps_.rbegin(); later != steps_.rend() && *later > step; ++later)
    names.push_back(OutputFolder::field_file(name_, static_cast<int>(*later)));
  return names;
}

// Twelve digits hide the round-off of a sum of steps, but may not tell two times apart.
std::string FieldSeries::list_entry(std::size_t index) const {
  const double time = times_[index];
  const bool is_close = index > 0 && time - times_[index - 1] < 1e-8 * time;
  return list_slot(format(R"(    <DataSet timestep="%s" part="0" file="%s"/>)",
                          (is_close ? exact_text(time) : format("%.12g", time)).c_str(),
                          OutputFolder::field_file(name_, static_cast<int>(steps_[index])).c_str()));
}

// The room doubles, so all rewriting together costs no more than twice the last.
void FieldSeries::write_list() {
  const std::size_t capacity = 2 * steps_.size();
  std::string text =
      list_slot("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>");
  for (std::size_t i = 0; i < capacity; ++i)
    text += i < steps_.size() ? list_entry(i) : list_slot("");
  text += "  </Collection>\n</VTKFile>\n";
  folder_.replace(name_ + ".pvd", text);
  capacity_ = capacity;
  list_size_ = text.size();
}

} // namespace emapr
