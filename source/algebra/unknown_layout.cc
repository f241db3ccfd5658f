#include <emapr/algebra/unknown_layout.h>

#include <array>

namespace emapr {
void UnknownLayout::gather(int batch, const double* vector, Simd* values) const {
  EMAPR_ASSERT(0 <= batch && batch < n_batches());
  std::array<const int*, simd_width> indices{};
  for (int lane = 0; lane < simd_width; ++lane)
    indices[lane] = unknowns(std::min(batch * simd_width + lane, n_cells_ - 1));
  for (int j = 0, n = per_cell_; j < n; ++j) {
    Simd value{};
    for (int lane = 0; lane < simd_width; ++lane)
      value[lane] = vector[indices[lane][j]];
    values[j] = value;
  }
}

void UnknownLayout::scatter(int batch, const Simd* values, Vector& vector) const {
  EMAPR_ASSERT(0 <= batch && batch < n_batches() && static_cast<int>(vector.size()) >= numbering_.n_local());
  const int n = per_cell_;
  for (int lane = 0, end = n_lanes(batch); lane < end; ++lane) {
    const int* indices = unknowns(batch * simd_width + lane);
    for (int j = 0; j < n; ++j)
      vector[indices[j]] += values[j][lane];
  }
}
} // namespace emapr
