#include <emapr/checkpoint/stored_flow.h>
#include <emapr/output/field_files.h>
#include <emapr/output/mode_files.h>
#include <emapr/output/table_file.h>
#include <emapr/output/vtu_pieces.h>

namespace emapr {
namespace {

/// The arrays of a mode's file, on one batch.
class ModeArrays {
public:
  ModeArrays(const Mode& mode, const Problem& problem) : mode_(mode), problem_(problem), dim_(problem.space.dim()) {
    for (const Parts<FieldVectors>* fields : {&mode.fields, &mode.adjoint})
      for (const FieldVectors& part : *fields)
        for (std::size_t s = 1; s < part.size(); ++s)
          scalars_[&part].push_back(problem.scalar_space->by_cells(part[s]));
  }

  /// Lists them anew, with their values as [point][component].
  void evaluate(CellValues& values, int batch) {
    names.clear();
    arrays.clear();
    n_points_ = values.n_points();
    std::array<std::vector<Simd>, 2> squares;
    for (const int kind : {0, 1})
      for (const int part : {0, 1})
        if (const FieldVectors& fields = (kind == 0 ? mode_.fields : mode_.adjoint)[part]; !fields.empty()) {
          values.reinit(batch, fields[velocity_field]);
          add_part(values, fields, kind == 0 ? &mode_.pressure[part] : nullptr, kind == 0 ? "" : "adjoint_",
                   part == 0 ? "_real" : "_imaginary", squares[kind]);
        }
    if (squares[1].empty())
      return;
    // Giannetti and Luchini's |u| |u†| / |(u†, u)|.
    for (std::size_t q = 0; q < n_points_; ++q)
      for (int lane = 0; lane < simd_width; ++lane)
        squares[0][q][lane] = std::sqrt(squares[0][q][lane] * squares[1][q][lane]);
    add("sensitivity", 1, squares[0].data());
  }

  std::vector<FieldName> names;
  std::vector<std::vector<Simd>> arrays;

private:
  void add(const std::string& name, int n_components, const Simd* values) {
    names.push_back({name, n_components});
    arrays.emplace_back(values, values + n_points_ * n_components);
  }

  void add_part(CellValues& values, const FieldVectors& fields, const Vector* pressure, const std::string& prefix,
                const std::string& suffix, std::vector<Simd>& squares) {
    add(prefix + "velocity" + suffix, dim_, values.velocity());
    squares.resize(n_points_);
    for (std::size_t q = 0; q < n_points_; ++q)
      squares[q] += sum_of_squares(&arrays.back()[q * dim_], dim_);
    if (pressure != nullptr) {
      add("pressure" + suffix, 1, values.pressure(*pressure));
      std::vector<Simd> vorticity;
      const Simd* gradients = values.gradient();
      for (std::size_t q = 0; q < n_points_; ++q) {
        const auto all = curl(gradients + q * dim_ * dim_, dim_);
        vorticity.insert(vorticity.end(), all.begin() + (dim_ == 2 ? 2 : 0), all.end());
      }
      add("vorticity" + suffix, dim_ == 2 ? 1 : 3, vorticity.data());
    }
    for (const Scalar& scalar : problem_.scalars)
      add(std::string(prefix).append(scalar.properties.name).append(suffix), 1,
          values.nodal(scalars_.at(&fields)[scalar.field - 1], 1));
  }

  const Mode& mode_;
  const Problem& problem_;
  int dim_;
  std::size_t n_points_ = 0;
  /// As [cell][node].
  std::map<const FieldVectors*, FieldVectors> scalars_;
};

VtuPiece mode_piece(const Mode& mode, const Problem& problem) {
  ModeArrays on_batch(mode, problem);
  VtuPiece piece = volume_piece(problem.space, {}, mode.fields[0][velocity_field],
                                [&](CellValues& values, int batch, std::vector<Simd>& rows) {
                                  on_batch.evaluate(values, batch);
                                  std::vector<ArrayAtPoints> parts;
                                  for (std::size_t a = 0; a < on_batch.names.size(); ++a)
                                    parts.emplace_back(on_batch.arrays[a].data(), on_batch.names[a].n_components);
                                  interleave(parts, values, problem.space.dim(), rows);
                                });
  piece.fields = on_batch.names;
  return piece;
}

} // namespace

void write_modes(const std::vector<Mode>& modes, const Problem& problem, bool has_fields, const OutputFolder& folder) {
  FieldSeries series(folder, OutputFolder::modes);
  std::vector<Row> rows;
  for (const Mode& mode : modes) {
    const int number = static_cast<int>(rows.size()) + 1;
    rows.push_back({{"mode", number},
                    {"growth_rate", mode.eigenvalue.real()},
                    {"angular_frequency", mode.eigenvalue.imag()},
                    {"residual", mode.residual}});
    if (has_fields)
      series.write(mode_piece(mode, problem), number, number);
  }
  TableFile(OutputFolder::eigenvalues).replace(folder, rows);
}

void store_modes(const std::vector<Mode>& modes, const Problem& problem, Archive& archive) {
  for (std::size_t m = 0; m < modes.size(); ++m) {
    const Mode& mode = modes[m];
    const std::string of_mode = mode_prefix(static_cast<int>(m) + 1);
    Vector numbers{mode.eigenvalue.real(), mode.eigenvalue.imag(), mode.residual};
    archive.numbers(of_mode + mode_numbers, numbers);
    for (std::size_t part = 0; part < mode_parts.size(); ++part) {
      const std::string prefix = of_mode + mode_parts[part];
      FieldVectors fields = (part < 2 ? mode.fields : mode.adjoint)[part % 2];
      if (fields.empty())
        continue;
      store_flow(archive, problem.space, fields[velocity_field], prefix);
      archive.unknowns(prefix + "state/velocity", fields[velocity_field]);
      for (const Scalar& scalar : problem.scalars)
        archive.unknowns(prefix + "state/" + scalar.properties.stored_name(), scalar.space, fields[scalar.field]);
      Vector pressure = part < 2 ? mode.pressure[part] : Vector();
      archive.cells(prefix + "state/pressure", pressure, problem.space.sizes().n_pressures);
    }
  }
}

} // namespace emapr
