#pragma once

#include <emapr/algebra/rounded_matrices.h>
#include <emapr/algebra/star_relay.h>
#include <emapr/base/table.h>

namespace emapr {

/// Gauss and Seidel's method for A x = b, with the vertices' stars as its blocks. Stars that cross ranks take their
/// turns colour by colour, so it is that method on any number of ranks.
///
/// A is never assembled. Each cell keeps its matrix and its share of the residual, in single precision or less, with
/// the unknowns scaled to a unit diagonal. Vectors may be longer than the layout.
class StarSmoother {
public:
  /// Collective. It keeps a reference to the layout.
  StarSmoother(const UnknownLayout& layout, const Constraints& constraints, StarMembers members);

  /// Collective. From now on it leaves out the stars whose centres are marked. Call it before A is set.
  void leave_out(const std::vector<bool>& is_marked);

  /// To set A, call the first, then the second for each cell, and then the third, which is collective. The diagonal
  /// need only be positive, and near A's in its proportions.
  void begin_matrix(const Vector& diagonal);
  /// The stars solve with `penalized`: the cell's matrix, plus a penalty on what corrections should not have.
  void add_cell(int cell, const Table& matrix, const Table& penalized);
  void finish_matrix();

  /// Collective. Begins with x = 0, and this rank's contribution to b.
  void start(const Vector& right_side);
  enum class Direction { forward, backward };
  /// Collective. Adds its corrections to x.
  void sweep(Direction direction, Vector& x);
  /// Takes note of a change that the caller has made to x, or to this rank's contribution to b.
  void follow_solution(const Vector& change);
  void follow_right_side(const Vector& change);
  /// This rank's contribution to b − A x.
  void find_residual(Vector& residual) const;

private:
  bool is_solved_here(int star) const { return stars_[star].centre < layout_.numbering().n_owned; }
  float* cell_residual(int cell) { return &cell_residuals_[cell * stride_]; }

  void invert(int star);
  /// The three steps of a star's turn. Its values begin one before the first, for the unused members.
  void gather_residual(int star, float* values) const;
  void solve(int star, float* values);
  void apply_correction(int star, const float* values, int next_star, Vector& x);
  void prefetch(const Star::Visit& visit) const;
  void sweep_colour(int colour, Vector& x);

  const UnknownLayout& layout_;
  StarMembers members_;
  std::vector<Star> stars_;
  StarRelay relay_;
  /// For each cell and corner, its star and its visit there.
  std::vector<std::pair<int, int>> visit_of_;
  /// The stars within this rank, and the others by their colours.
  std::vector<int> inner_;
  std::vector<std::vector<int>> shared_;

  std::vector<bool> is_left_out_;

  Vector scales_;
  RoundedMatrices cell_matrices_, inverses_;
  /// Of each inverse.
  std::vector<std::vector<float>> row_scales_;
  /// While A is being set: the matrices of the stars that have some of their cells, and how many those lack.
  std::vector<DenseSquare> open_;
  std::vector<int> n_missing_;
  Vector scaled_;

  /// The unit of the numbers below, which keeps them within the range of single precision.
  double unit_ = 1;
  std::size_t stride_;
  /// For each unknown, one of its places among the cells' residuals, which takes the right-hand side.
  std::vector<std::size_t> slots_;
  LargeArray<float> cell_residuals_;
  std::vector<float> values_, product_, on_cell_;
  std::vector<std::vector<float>> shared_values_;
};

} // namespace emapr
