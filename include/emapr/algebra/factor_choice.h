#pragma once

namespace emapr {

/// Decides from counted iterations, never from a clock, which matrix a preconditioner should be made for.
///
/// The symmetric part is factored once, and its solves are cheap. A matrix with convection needs fewer iterations until
/// the flow has moved on. It is tried once the iterations have cost as much as it would, renewed by the same rule, and
/// given up if that turns out dearer.
class FactorChoice {
public:
  /// If it `is_always_whole`, it always has its convection.
  explicit FactorChoice(bool is_always_whole = false)
      : is_always_whole_(is_always_whole), with_convection_(is_always_whole) {}

  bool with_convection() const { return with_convection_; }
  /// Whether the preconditioner should be made anew before it is next applied.
  bool is_due() const { return is_due_; }
  /// Call it when that has been done, for whatever reason.
  void note_renewal();

  /// The iterations after which a solve with a stale preconditioner would call for a renewal.
  int patience(double renewal) const;

  /// Call it after each cycle of GMRES. The preconditioner `is_stale` if it was made for another convection than the
  /// system has. A renewal with convection costs as much as `renewal` iterations.
  void review(int iterations, bool ends_solve, bool is_stale, double renewal);

private:
  void restart(bool with_convection);
  void review_symmetric(int iterations, bool ends_solve, double renewal);

  bool is_always_whole_;
  bool with_convection_;
  bool is_due_ = false;
  /// Since the last renewal: the iterations of the present solve, the fewest of any, and those beyond the fewest.
  int in_solve_ = 0, fewest_ = 0;
  double excess_ = 0;
  /// The solves that have ended since then, and how many more get a renewal without trying the stale one.
  int age_ = 0, n_eager_ = 0;
  /// In symmetric iterations, since the last change or the last time that there was no excess.
  double work_ = 0;
  int n_solves_ = 0;
  double symmetric_work_per_solve_ = 0;
  double reluctance_ = 1;
};

} // namespace emapr
