#pragma once

#include <emapr/base/interval.h>
#include <emapr/space/transfer.h>
#include <emapr/time/state.h>

// From a problem to the next, whose mesh has the same roots. All is collective.
namespace emapr {

struct Case;
class Timings;

/// Good enough for a guess. The boundary values are not imposed.
FieldVectors interpolate_fields(const Transfer& transfer, const Problem& from, const FieldVectors& x,
                                const Problem& to);

/// Projects each of a state's levels in the norm of the energy, with the boundary values of its time. So the velocity
/// has no divergence, keeps the momenta that the flow conserves, and gains no energy. A scalar keeps its total, and
/// stays within its own range and the one that it is allowed. Throws a RunError.
std::array<FieldVectors, most_levels> project_levels(const Case& settings, const Transfer& transfer,
                                                     const Problem& from, const State& state,
                                                     const std::vector<Interval>& allowed, Problem& to,
                                                     Timings& timings);

} // namespace emapr
