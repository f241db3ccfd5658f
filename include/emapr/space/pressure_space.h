#pragma once

#include <emapr/space/cell_values.h>

#include <map>

namespace emapr {

/// The pieces of the mesh in which only a pressure's mean of zero fixes its level.
class PressureLevels {
public:
  /// It keeps a reference to the space.
  PressureLevels(const Space& space, std::vector<bool> closed_pieces);

  bool has_closed_piece() const { return std::count(closed_.begin(), closed_.end(), true) > 0; }

  // These are collective, and give 0 for an open piece.

  /// The sum of a value of each cell over each piece, divided by its volume.
  template <typename OfCell>
  Vector densities(const OfCell& of_cell) const {
    Vector sums(closed_.size());
    if (!has_closed_piece())
      return sums;
    for (const Run& run : runs_) {
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (int cell = run.first; cell < run.end; ++cell)
        sum += of_cell(cell);
      sums[run.piece] += sum;
    }
    return per_volume(std::move(sums));
  }
  /// The mean of a pressure over each piece, from all its coefficients, cell by cell.
  Vector means(const Vector& coefficients) const;

  /// The transpose of that, from the sums over each piece of what multiplies its mean, divided by its volume.
  void add_mean_tests(const Vector& densities, Vector& coefficients) const;

  /// Calls `change(cell, value)` with the value of its piece, in the closed ones.
  template <typename Change>
  void for_closed_cells(const Vector& of_pieces, const Change& change) const {
    for (const Run& run : runs_)
      for (int cell = run.first; cell < run.end; ++cell)
        change(cell, of_pieces[run.piece]);
  }

  /// Subtracts those from the constant coefficients, which are `stride` apart.
  void subtract(const Vector& of_pieces, double* pressure, std::size_t stride = 1) const {
    for_closed_cells(of_pieces, [&](int cell, double level) { pressure[cell * stride] -= level; });
  }

private:
  /// Consecutive cells of one closed piece.
  struct Run {
    int piece, first, end;
  };

  Vector per_volume(Vector sums) const;
  /// ∫q for each pressure function of a curved cell.
  const Vector& integrals_of(int cell) const;

  const Space& space_;
  std::vector<bool> closed_;
  std::vector<Run> runs_;
  /// Made when they are first needed.
  mutable std::map<int, Vector> integrals_;
};

/// The coefficients of x − origin along an axis, as the divergence sees it: projected on the reference cell.
Vector coordinate_as_pressure(const Space& space, int axis, const Point& origin);

/// The L² projection onto the pressures, batch by batch.
class PressureProjection {
public:
  PressureProjection(const Space& space, int degree);

  /// At the points of the rule.
  CellValues& values() { return values_; }
  const Quadrature& rule() const { return rule_; }
  /// Adds the projection of a function, given at those points, to a batch's coefficients. Call values().reinit first.
  void add(int batch, const Simd* function, Vector& coefficients) const;

private:
  const Space& space_;
  Quadrature rule_;
  Table basis_;
  CellValues values_;
};

} // namespace emapr
