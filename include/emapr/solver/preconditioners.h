#pragma once

#include <emapr/algebra/preconditioner.h>
#include <emapr/solver/block_operator.h>
#include <emapr/solver/method_choice.h>

namespace emapr {

// Each keeps a reference to its arguments.

/// For any fields. The scalars have the flow's kind.
std::unique_ptr<Preconditioner> make_preconditioner(const BlockOperator& system, MethodChoice& choice);

/// For one field.
std::unique_ptr<Preconditioner> make_star_cycle(const BlockOperator& system, MethodChoice& choice);
/// For the velocity alone, and its like for one scalar.
std::unique_ptr<Preconditioner> make_block_cycle(const BlockOperator& system);
std::unique_ptr<Preconditioner> make_scalar_multigrid(const BlockOperator& system);

} // namespace emapr
