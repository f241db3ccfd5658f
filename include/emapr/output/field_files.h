#pragma once

#include <emapr/output/vtu_file.h>
#include <emapr/statistics/time_averages.h>

namespace emapr {

/// `evaluate(values, batch, rows)` gives a batch's values as [point][row], with `values` set to the velocity.
VtuPiece volume_piece(const Space& space, std::vector<FieldName> names, const Vector& velocity,
                      const std::function<void(CellValues&, int, std::vector<Simd>&)>& evaluate);
/// Values as [point][component], and the number of components.
using ArrayAtPoints = std::pair<const Simd*, int>;
/// Makes those rows of some arrays and the points' positions.
void interleave(std::vector<ArrayAtPoints> arrays, CellValues& values, int dim, std::vector<Simd>& rows);

/// Each field at the element's resolution.
VtuPiece solution_piece(const Space& space, const State& state);
/// The means and the Reynolds stresses, on the same sub-cells.
VtuPiece averages_piece(const Space& space, const State& state, const MeanFlow& mean);
/// The shear stress, the pressure and the heat on the walls.
VtuPiece walls_piece(const StatisticSetup& setup, const State& state, const std::optional<MeanFlow>& mean);

/// NAME.pvd, and a VTU file for each time.
class FieldSeries {
public:
  FieldSeries(const OutputFolder& folder, std::string name) : folder_(folder), name_(std::move(name)) {}

  /// Collective. Writes a step's VTU file, and then lists it.
  void write(const VtuPiece& piece, int step, double time);

  /// Saves or restores the list of steps and times.
  void persist(Archive& archive);
  /// Removes the files of later steps than a restored series lists.
  void rewind();
  /// Of the VTU files.
  std::vector<std::string> names_after(int step) const;

private:
  std::string list_entry(std::size_t index) const;
  void write_list();

  const OutputFolder& folder_;
  std::string name_;
  Vector steps_, times_;
  /// The entries for which the list on the disk has room, and its size.
  std::size_t capacity_ = 0, list_size_ = 0;
};

} // namespace emapr
