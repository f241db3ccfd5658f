#pragma once

#include <emapr/base/log.h>
#include <emapr/solver/memory_model.h>

namespace emapr {

/// What is known of a problem's solves before the first.
struct Outlook {
  /// The σ and ν of a typical one.
  Weights coefficients;
  double n_solves = 1;
  /// Without convection in the system, a factor is exact and lasts.
  bool has_convection = true;
  /// Whether most solves have the same matrix, as in a search for modes.
  bool repeats_matrix = false;
};

/// Which preconditioner a problem's systems use: the one of the least expected work, among those that the case allows
/// and that fit in the memory. It takes another once the counted iterations have wasted as much work as setting that
/// one up. It warns of what it gives up for lack of memory. All is collective.
class MethodChoice {
public:
  /// `use` describes the problem, with any method. The log may be null.
  MethodChoice(const Space& space, PreconditionerKind wish, const MemoryUse& use, const Outlook& outlook, Log* log);

  /// `direct` or `multigrid`.
  PreconditionerKind kind() const { return kind_; }
  FlowMethod method() const { return use_.method; }
  /// Without the factor on the vertices, unless that has been needed.
  const MeshCounts& counts() const { return counts_; }
  /// Of the whole run, with the present method.
  double estimated_bytes(bool writes_fields) const;

  /// Hears of a cycle of GMRES with the flow, and of a renewal of its preconditioner for a newer convection.
  void review(int iterations, bool ends_solve);
  void count_renewal();
  /// Hears how many iterations a solve of any fields has taken without converging.
  void review_stall(int iterations);
  /// Whether the star cycle may factor this share of the unknowns as they are. It tells the user of a large one.
  bool allows_factored_share(double share);

private:
  struct Candidate {
    FlowMethod method;
    Work work;
    /// The work of a solve: a guess, until the method has been tried.
    double per_solve;
    /// What the present method has cost beyond that.
    double regret = 0;
  };

  void add_candidate(FlowMethod method, const Outlook& outlook);
  Candidate& candidate(FlowMethod method);
  void count_factor() const;
  bool fits(const MemoryUse& use) const;
  void add_work(double work, bool ends_solve);
  /// Takes the method if it fits, and otherwise says so once.
  bool try_method(FlowMethod method);

  const Space& space_;
  bool is_automatic_;
  MemoryUse use_;
  Log* log_;
  mutable MeshCounts counts_;
  PreconditionerKind kind_ = PreconditionerKind::multigrid;
  std::vector<Candidate> candidates_;
  std::vector<FlowMethod> too_large_;
  /// Since the present method was taken.
  double work_ = 0;
  int n_solves_ = 0;
  /// Doubles with each change, so that it settles.
  double patience_ = 1;
  /// The largest share of the star cycle that the user has heard of, and whether of a refusal.
  double told_share_ = 0;
  bool has_refused_share_ = false;
};

} // namespace emapr
