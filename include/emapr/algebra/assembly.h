#pragma once

#include <emapr/algebra/constraints.h>
#include <emapr/algebra/sparse_rows.h>
#include <emapr/algebra/unknown_layout.h>
#include <emapr/base/table.h>

#include <functional>

namespace emapr {

/// Writes the cell matrices of a batch, column after column.
using BatchMatrix = std::function<void(int batch, Simd* entries)>;

/// Receives a cell's part of the matrix below.
using CellMatrixSink = std::function<void(int cell, const Table& matrix)>;
void for_each_cell_matrix(const UnknownLayout& layout, const Constraints& constraints, const BatchMatrix& matrix_of,
                          const CellMatrixSink& sink);

/// A row for each cell, with its unknowns as the columns, in the cell's order. The values are 1.
SparseRows incidence_of(const UnknownLayout& layout);

/// This rank's cells' part of Q A Q + s (1 − Q), where Q projects onto the free unknowns and s is a typical diagonal
/// entry. The pattern depends on the layout and the constraints alone.
SparseRows assemble(const UnknownLayout& layout, const Constraints& constraints, const BatchMatrix& matrix_of);

/// Adds another such matrix to one that has that pattern.
void add_cells(const UnknownLayout& layout, const Constraints& constraints, const BatchMatrix& matrix_of,
               SparseRows& sum);

/// This rank's cells' part of A Q, from the constrained unknowns of one layout to all of another on the same cells.
/// Zeros are left out.
SparseRows assemble_rectangle(const UnknownLayout& rows, const UnknownLayout& columns, const Constraints& constraints,
                              const BatchMatrix& matrix_of);

} // namespace emapr
