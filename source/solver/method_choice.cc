#include <emapr/base/memory.h>
#include <emapr/base/text.h>
#include <emapr/solver/method_choice.h>

#include <algorithm>

namespace emapr {
namespace {

/// At order 1 the star cycle would be its coarse factor alone.
FlowMethod robust_method(const Space& space) {
  return space.sizes().order == 1 ? FlowMethod::factor : FlowMethod::star_cycle;
}

// The cells of a split square or cube have the aspect ratios 2 and 2.45. At high orders the mass matrix is far from
// its diagonal.
bool suits_block_cycle(const Space& space, const MemoryUse& use, bool viscosity_rules) {
  constexpr double most_stretching = 4;
  return !use.is_far_from_symmetric && !space.sizes().is_high_order() && stretching(space) <= most_stretching &&
         (viscosity_rules || !use.discretization.has_weak_mass());
}

/// Typical of the flows in benchmarks/cases.
double typical_iterations(FlowMethod method, bool viscosity_rules, bool has_convection) {
  if (method == FlowMethod::block_cycle)
    return viscosity_rules ? 50 : 25;
  return method == FlowMethod::star_cycle ? 14 : has_convection ? 11 : 2;
}

} // namespace

MethodChoice::MethodChoice(const Space& space, PreconditionerKind wish, const MemoryUse& use, const Outlook& outlook,
                           Log* log)
    : space_(space), is_automatic_(wish == PreconditionerKind::automatic), use_(use), log_(log),
      counts_(count_cells(space)) {
  use_.method = wish == PreconditionerKind::direct ? FlowMethod::factor : FlowMethod::block_cycle;
  // In 2D a factor is the quickest at any size, until the ranks' interface outweighs it.
  if (wish == PreconditionerKind::direct ||
      (is_automatic_ && space.dim() == 2 && counts_.ranks <= 64 && try_method(FlowMethod::factor))) {
    kind_ = PreconditionerKind::direct;
    return;
  }
  count_factor();
  const bool viscosity_rules = diffusion_number(space, outlook.coefficients) >= 1;
  const bool has_block_cycle = suits_block_cycle(space, use, viscosity_rules);
  if (has_block_cycle)
    add_candidate(FlowMethod::block_cycle, outlook);
  if (space.sizes().order > 1)
    add_candidate(FlowMethod::star_cycle, outlook);
  if (is_automatic_ || candidates_.empty())
    add_candidate(FlowMethod::factor, outlook);
  const auto total = [&](const Candidate& one) {
    return one.work.analysis + one.work.renewal + outlook.n_solves * one.per_solve;
  };
  std::stable_sort(candidates_.begin(), candidates_.end(),
                   [&](const Candidate& a, const Candidate& b) { return total(a) < total(b); });
  if (std::none_of(candidates_.begin(), candidates_.end(),
                   [&](const Candidate& one) { return try_method(one.method); }))
    candidates_.clear();
  // The convection that would make a factor dearer than expected would slow the cycles too.
  for (Candidate& one : candidates_)
    one.per_solve *= use_.method == FlowMethod::factor && one.method != FlowMethod::factor ? 1.6 : 1;
}

// A factor that always has its convection is renewed every few solves.
void MethodChoice::add_candidate(FlowMethod method, const Outlook& outlook) {
  const bool viscosity_rules = diffusion_number(space_, outlook.coefficients) >= 1;
  const Work work = expected_work(
      counts_, method, use_.is_far_from_symmetric ? Symmetry::general : Symmetry::positive_definite, viscosity_rules);
  const double lifetime = outlook.repeats_matrix       ? 30
                          : use_.is_far_from_symmetric ? 4
                          : outlook.has_convection     ? 15
                                                       : outlook.n_solves;
  candidates_.push_back(
      {method, work,
       typical_iterations(method, viscosity_rules, outlook.has_convection && !outlook.repeats_matrix) * work.iteration +
           work.renewal / lifetime});
}

MethodChoice::Candidate& MethodChoice::candidate(FlowMethod method) {
  const auto found =
      std::find_if(candidates_.begin(), candidates_.end(), [&](const auto& one) { return one.method == method; });
  EMAPR_ASSERT(found != candidates_.end());
  return *found;
}

void MethodChoice::count_factor() const {
  if (counts_.on_vertices.entries == 0)
    counts_.on_vertices = count_vertex_factor(space_);
}

bool MethodChoice::fits(const MemoryUse& use) const {
  const double available = available_memory(space_.comm());
  // Most cases are too small to be worth counting.
  if (8 * estimated_memory(typical_counts(counts_.sizes, counts_.cells, counts_.ranks), use) < available)
    return true;
  count_factor();
  constexpr double room_to_spare = 1.4;
  return room_to_spare * estimated_memory(counts_, use) < available;
}

double MethodChoice::estimated_bytes(bool writes_fields) const {
  count_factor();
  MemoryUse use = use_;
  use.writes_fields = writes_fields;
  return estimated_memory(counts_, use);
}

bool MethodChoice::try_method(FlowMethod method) {
  if (std::count(too_large_.begin(), too_large_.end(), method) > 0)
    return false;
  MemoryUse wanted = use_;
  wanted.method = method;
  wanted.factored_share = 0;
  if (method == FlowMethod::block_cycle || fits(wanted)) {
    use_ = wanted;
    kind_ = is_automatic_ && method == FlowMethod::factor ? PreconditionerKind::direct : PreconditionerKind::multigrid;
    work_ = n_solves_ = 0;
    for (Candidate& one : candidates_)
      one.regret = 0;
    return true;
  }
  too_large_.push_back(method);
  const std::string needed = bytes_to_string(estimated_memory(counts_, wanted));
  const MemoryCap cap = tightest_memory_cap(space_.comm());
  if (log_ != nullptr)
    log_->warning(
        format("the solver does without %s for lack of memory, and may be much slower. It needs about %s and room "
               "to spare, and %s leaves %s.",
               method == FlowMethod::factor ? "a direct factor"
                                            : "the multigrid cycle that sees convection and stretched cells",
               needed.c_str(), cap.source.c_str(), bytes_to_string(cap.bytes).c_str()));
  return false;
}

void MethodChoice::review(int iterations, bool ends_solve) {
  if (!candidates_.empty())
    add_work(iterations * candidate(use_.method).work.iteration, ends_solve);
}

void MethodChoice::count_renewal() {
  if (candidates_.empty())
    return;
  const double work = expected_work(counts_, use_.method, Symmetry::general, false).renewal;
  work_ += work;
  for (Candidate& other : candidates_)
    other.regret += work;
}

// The first solves of a run have no history to guess from, and would be dear with any method.
void MethodChoice::add_work(double work, bool ends_solve) {
  work_ += work;
  n_solves_ += ends_solve ? 1 : 0;
  const double allowance = n_solves_ <= 2 ? 2 : 1;
  for (Candidate& other : candidates_)
    other.regret = std::max(0.0, other.regret + work - (ends_solve ? allowance * other.per_solve : 0));
  // A factor's renewals pay off over several solves.
  constexpr int fair_trial_of_factor = 6;
  if (use_.method == FlowMethod::factor && n_solves_ < fair_trial_of_factor)
    return;
  Candidate& present = candidate(use_.method);
  const double per_solve = work_ / (n_solves_ + (ends_solve ? 0 : 1));
  // A solve that is given up would have cost more, so it counts as half done.
  const double remembered = work_ / (n_solves_ + (ends_solve ? 0 : 0.5));
  for (const Candidate& other : candidates_) {
    const double price = other.work.analysis + other.work.renewal + (ends_solve ? 0 : allowance * other.per_solve);
    if (&other != &present && per_solve > other.per_solve && other.regret > patience_ * price &&
        try_method(other.method)) {
      present.per_solve = remembered;
      patience_ *= 2;
      return;
    }
  }
}

// The star cycle factors more of the mesh with each cycle of GMRES that it does not end, so little is left by then.
void MethodChoice::review_stall(int iterations) {
  constexpr int most_for_block_cycle = 80;
  constexpr int most_for_star_cycle = 240;
  if (use_.method == FlowMethod::block_cycle && iterations >= most_for_block_cycle &&
      try_method(robust_method(space_))) {
    candidates_.erase(std::remove_if(candidates_.begin(), candidates_.end(),
                                     [](const Candidate& one) { return one.method == FlowMethod::block_cycle; }),
                      candidates_.end());
  } else if (use_.method == FlowMethod::star_cycle && iterations >= most_for_star_cycle &&
             try_method(FlowMethod::factor)) {
    candidates_.clear();
    kind_ = PreconditionerKind::direct;
    if (!is_automatic_ && log_ != nullptr)
      log_->warning(format(
          "'solver/preconditioner = multigrid' has not converged in %d iterations, so the run goes on with 'direct'.",
          iterations));
  }
}

bool MethodChoice::allows_factored_share(double share) {
  MemoryUse wanted = use_;
  wanted.factored_share = share;
  const bool has_room = fits(wanted);
  const std::string needed = bytes_to_string(estimated_memory(counts_, wanted));
  if (log_ != nullptr && !has_room && !std::exchange(has_refused_share_, true))
    log_->warning(format("multigrid would factor %.0f%% of the unknowns, where the cells are too thin or too coarse "
                         "for its smoother. It lacks the %s for that, and may be much slower.",
                         100 * share, needed.c_str()));
  if (log_ != nullptr && has_room && share > told_share_ + 0.25) {
    told_share_ = share;
    log_->line(format("Multigrid factors %.0f%% of the unknowns, where the cells are too thin or too coarse for its "
                      "smoother. The run needs about %s.",
                      100 * share, needed.c_str()));
  }
  return has_room;
}

} // namespace emapr
