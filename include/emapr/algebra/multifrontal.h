#pragma once

#include <emapr/algebra/sparse_rows.h>
#include <emapr/algebra/supernode.h>

#include <functional>

namespace emapr {

/// Receives a finished supernode of L (side 0) or R (side 1). Its values last only for the call.
using SupernodeSink = std::function<void(int side, const Supernode& node)>;

/// Duff and Reid's multifrontal elimination, into L Rᵀ, with R = L if the matrix is positive definite. The matrix has a
/// symmetric pattern, and the supernodes, children first, cover the first unknowns of the order. What is left on the
/// others goes into `complement`, column by column.
///
/// Nothing is exchanged. It returns false at a pivot that vanishes, or is negative where none should be.
bool eliminate_supernodes(const SparseRows& matrix, Symmetry symmetry, const std::vector<int>& order,
                          const std::vector<Supernode>& nodes, const SupernodeSink& sink, Vector& complement);

} // namespace emapr
