#pragma once

#include <emapr/element/basis.h>

namespace emapr {

/// Πᴿ = Π^RT (1 − I_h) on the reference cell: from the coefficients of the bubbles to values at the Lagrange nodes,
/// which hold it exactly since RT_{k−1} ⊂ [P_k]^d. Rows and columns count dim components for each function.
Table raviart_thomas_remainder(const Basis& basis);

} // namespace emapr
