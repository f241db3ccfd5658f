#pragma once

#include <emapr/emapr.h>
#include <emapr/input/program_data.h>

namespace emapr {

/// Turns an exception, or a result of the wrong shape, into an InputError. After one it throws that again without calling,
/// so that no part of the solver can pass over the fault.
ProgramFunction checked_function(FieldFunction function);

} // namespace emapr
