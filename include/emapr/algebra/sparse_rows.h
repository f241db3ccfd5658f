#pragma once

#include <emapr/base/vector.h>

namespace emapr {

/// What a factor may assume. `positive_definite` includes symmetric.
enum class Symmetry { general, positive_definite };

/// A rank's part of a matrix while it is being made: compressed rows with local, ascending columns.
struct SparseRows {
  int n_columns = 0;
  std::vector<std::size_t> start{0};
  std::vector<int> columns;
  Vector values;

  int n_rows() const { return static_cast<int>(start.size()) - 1; }

  /// Sorts the entries, and sums those of one column.
  void append_row(std::vector<std::pair<int, double>>& entries);

  /// Adds to n entries that the pattern has, whose columns ascend.
  void add_to_row(int row, const int* wanted, const double* summands, std::size_t n) {
    std::size_t e = start[row];
    for (std::size_t k = 0; k < n; ++k) {
      while (columns[e] != wanted[k])
        ++e;
      values[e] += summands[k];
    }
  }
  /// One that the pattern has. `place` is a guess at its place in the row, and is set to that.
  double entry(int row, int column, std::size_t& place) const {
    const int* own = &columns[start[row]];
    std::size_t n = start[row + 1] - start[row];
    if (place >= n || own[place] != column)
      for (place = 0; n > 1; n -= n / 2)
        place += own[place + n / 2] <= column ? n / 2 : 0;
    EMAPR_ASSERT(own[place] == column);
    return values[start[row] + place];
  }
  /// A_ii for each row of a square matrix.
  Vector diagonal() const;

  /// y += A x
  void multiply_add(const double* x, double* y) const;
  /// y = A x
  void multiply(const double* x, double* y) const;
  /// y += factor Aᵀ x
  void add_transposed(double factor, const double* x, double* y) const;
};

/// Aᵀ, with ascending columns again.
SparseRows transpose(const SparseRows& a);
/// Within one rank. Its pattern depends on theirs alone, as a factor that is renewed needs.
SparseRows product(const SparseRows& a, const SparseRows& b);
/// The rows and columns within two ranges, numbered from their starts.
SparseRows submatrix(const SparseRows& a, int first_row, int end_row, int first_column, int end_column);

/// Removes what is zero but for round-off, beside the diagonal entries of its row and column.
void drop_zeros(SparseRows& square);

} // namespace emapr
