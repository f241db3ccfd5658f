#pragma once

#include <emapr/output/vtu_file.h>
#include <emapr/statistics/time_averages.h>

// What each kind of field file holds.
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

} // namespace emapr
