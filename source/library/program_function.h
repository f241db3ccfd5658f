#pragma once

#include <emapr/emapr.h>
#include <emapr/input/program_data.h>

namespace emapr {

/// Turns an exception, or a result of the wrong shape, into an InputError. Its message stays in `fault`, and it throws
/// that again without calling until the owner clears it. So no part of the solver can pass over it.
ProgramFunction checked_function(FieldFunction function, std::shared_ptr<std::string> fault);

} // namespace emapr
