#include <emapr/base/text.h>
#include <emapr/forms/formulation.h>
#include <emapr/solver/solver.h>

namespace emapr {

Solver::Solver(Equations& equations, const Discretization& discretization, const SolverSettings& settings,
               bool is_far_from_symmetric, Timings& timings, const Outlook& outlook, Log* log)
    : equations_(equations), settings_(settings), timings_(timings),
      incompressibility_(equations), setup_{equations, incompressibility_, discretization, settings.assemble_convection,
                                            is_far_from_symmetric},
      transposed_setup_(setup_), choice_(equations.space(), settings.preconditioner,
                                         {discretization,
                                          {},
                                          is_far_from_symmetric,
                                          equations.n_fields() - 1,
                                          is_far_from_symmetric ? equations.active_fields().size() - 1 : 0,
                                          settings.assemble_convection},
                                         outlook, log),
      weights_(equations.n_fields()), rates_(equations.n_fields()), blends_(equations.n_fields()) {
  transposed_setup_.action = Action::transposed;
}

Solver::Stage& Solver::stage_of(FieldSet fields, Action action) {
  return stages_
      .try_emplace({fields, action}, action == Action::transposed ? transposed_setup_ : setup_, fields, settings_,
                   choice_, timings_)
      .first->second;
}

bool Solver::uses_newton(const Step& step) const {
  return step.linearization == Linearization::newton || (step.linearization == Linearization::extrapolated &&
                                                         extrapolates_by_newton(setup_.discretization.formulation));
}

bool Solver::is_nonlinear(const Step& step, FieldSet fields) const {
  return fields.has(velocity_field) ? iterates(step.linearization) : !equations_.is_linear_in(fields);
}

void Solver::blend(const Step& step, FieldSet fields, const FieldVectors& x) {
  const std::size_t n = equations_.n_fields();
  EMAPR_ASSERT(x.size() <= n && step.fields.size() <= n);
  iterate_ = {FieldPointers(n), FieldPointers(n), FieldWeights(n), step.load};
  for (std::size_t field = 0; field < x.size(); ++field) {
    const FieldStep own = field < step.fields.size() ? step.fields[field] : FieldStep();
    iterate_.weights[field] = {own.sigma != 0 ? 1.0 : 0.0, step.diffusion, step.advecting != nullptr ? 1.0 : 0.0,
                               step.source};
    if (own.sigma != 0 && fields.has(static_cast<FieldId>(field)))
      combine_with(rates_[field], own.sigma, x[field], 1, own.history);
    if (step.theta != 1)
      combine_with(blends_[field], step.theta, x[field], 1 - step.theta, own.old);
    iterate_.rate[field] = rates_[field].data();
    iterate_.w[field] = step.theta != 1 ? blends_[field].data() : x[field].data();
  }
}

// Within a system with the flow, Picard's method keeps the scalars' derivative by the velocity too. Without it,
// internal waves would limit the step.
void Solver::linearize(const Step& step, FieldId field, const FieldPointers& a, bool has_flow) {
  const bool is_flow = field == velocity_field;
  const bool is_explicit = is_flow && step.linearization == Linearization::explicit_term;
  if (step.advecting != nullptr && is_explicit)
    equations_.evaluate_explicitly(field, a);
  else if (step.advecting != nullptr)
    equations_.linearize(field, a, (is_flow ? uses_newton(step) : has_flow) ? Tangent::newton : Tangent::picard);
  const double sigma = field < static_cast<int>(step.fields.size()) ? step.fields[field].sigma : 0;
  weights_[field] = {sigma, step.theta * step.diffusion, step.advecting != nullptr && !is_explicit ? step.theta : 0,
                     step.load != nullptr ? 0 : step.theta * step.source};
}

template <typename Solve>
Improvement Solver::correct_with(const Step& step, FieldSet fields, FieldVectors& x, const Solve& solve) {
  Stage& stage = stage_of(fields);
  const SystemLayout& layout = stage.system.layout();
  const bool has_flow = fields.has(velocity_field);
  Vector& unknowns = fields.size() == 1 ? x[*fields.begin()] : unknowns_;
  {
    const Timings::Section section(timings_, has_flow ? "residual" : "heat terms");
    blend(step, fields, x);
    FieldPointers a = iterate_.w;
    if (step.advecting != nullptr && !iterates(step.linearization))
      a[velocity_field] = step.advecting->data();
    FieldWeights nominal = weights_;
    for (const FieldId field : fields) {
      linearize(step, field, a, has_flow);
      nominal[field] = step.nominal.value_or(weights_[field]);
      if (fields.size() > 1)
        layout.set(field, x[field], unknowns);
    }
    {
      const Timings::Section assembly(timings_, "assembly");
      if (stage.system.update(weights_, nominal))
        stage.krylov.renew_preconditioner();
      if (setup_.assembles)
        stage.system.block_matrix();
    }
    // No solve corrects the pressure's free constant, so a guess that is extrapolated from step to step would drift.
    if (layout.has_pressure())
      incompressibility_.remove_mean_pressure(layout.pressure(unknowns));
    stage.system.compare_with(unknowns, step.largest_force);
    stage.system.find_residual(Residual(equations_, fields, iterate_), unknowns, residual_);
  }

  const Timings::Section section(timings_, "linear solver");
  const double reduction = !is_nonlinear(step, fields) ? 0 : uses_newton(step) || !has_flow ? 1e-3 : 1e-2;
  Improvement result =
      solve(stage.krylov, KrylovSolver::Goal{step.tests_pressure, reduction, step.is_steady, step.tolerance_share},
            residual_, unknowns);

  if (fields.size() > 1)
    for (const FieldId field : fields)
      layout.get(field, unknowns, x[field]);
  return result;
}

Improvement Solver::improve(const Step& step, FieldSet fields, FieldVectors& x, const Improvement& previous) {
  // At a kink or a root in a law, Newton's method can jump to and fro. Half steps end that.
  const bool may_damp = !fields.has(velocity_field) && is_nonlinear(step, fields) && !previous.change.fields.empty();
  return correct_with(step, fields, x,
                      [&](KrylovSolver& krylov, const KrylovSolver::Goal& goal, Vector& residual, Vector& unknowns) {
                        const Vector before = may_damp ? unknowns : Vector();
                        Improvement now = correct(krylov, goal, previous, residual, unknowns);
                        if (may_damp && !now.has_converged && now.change.relative_to(previous.change) > 0.9)
                          combine(unknowns, 0.5, unknowns, 0.5, before);
                        return now;
                      });
}

Improvement Solver::solve(const Step& step, FieldSet fields, FieldVectors& x) {
  if (!is_nonlinear(step, fields))
    return correct_with(step, fields, x, solve_once);
  const int limit = step.linearization == Linearization::newton && fields.has(velocity_field) ? 30 : 200;
  Improvement last;
  for (int count = 0; count < limit; ++count) {
    const int earlier_iterations = last.iterations;
    last = improve(step, fields, x, last);
    last.iterations += earlier_iterations;
    if (last.has_converged)
      return last;
  }
  if (!fields.has(velocity_field))
    throw RunError(format("the iteration for the %s did not reach 'solver/nonlinear tolerance' in %d iterations. Try a "
                          "smaller 'time/step', or smooth any jump in its source, diffusivity and fluxes.",
                          equations_.field(*fields.begin()).name.c_str(), limit));
  throw RunError(format("the '%s' iteration did not reach 'solver/nonlinear tolerance' in %d iterations. Try a smaller "
                        "'time/step', or 'time/convection = extrapolated'.",
                        to_string(step.linearization).c_str(), limit));
}

Improvement Solver::solve(const Step& step, FieldVectors& x) {
  const bool is_joint = iterates(step.linearization);
  const FieldSet with_flow = is_joint ? equations_.active_fields() : FieldSet{velocity_field};
  Improvement all = is_joint ? solve(step, with_flow, x) : Improvement();
  for (const FieldSet group : equations_.coupled_groups(FieldSet::first(equations_.n_fields()) - with_flow))
    all += solve(step, group, x);
  if (!is_joint)
    all += solve(step, with_flow, x);
  return all;
}

Vector Solver::solve(const LinearizedSystem& system, Vector& right_side, double tolerance) {
  Stage& stage = stage_of(FieldSet::first(equations_.n_fields()), system.action);
  for (auto other = stages_.begin(); other != stages_.end();)
    other = &other->second == &stage ? std::next(other) : stages_.erase(other);
  const bool is_repeated =
      std::exchange(stage.linearization, equations_.n_linearizations()) == equations_.n_linearizations() &&
      stage.system.weights() == system.weights;
  if (!is_repeated) {
    const Timings::Section section(timings_, "assembly");
    if (stage.system.update(system.weights, system.nominal))
      stage.krylov.renew_preconditioner();
    stage.system.compare_alike(system.sizes);
  }
  const Timings::Section section(timings_, "linear solver");
  KrylovSolver::Goal goal;
  goal.share = tolerance / settings_.tolerance;
  goal.is_repeated = is_repeated;
  goal.is_solution = false;
  Vector solution(right_side.size());
  stage.krylov.solve(goal, right_side, solution);
  return solution;
}

const FieldPointers& Solver::blended(const Step& step, const FieldVectors& x) {
  blend(step, {}, x);
  return iterate_.w;
}

Residual Solver::residual(const Step& step, FieldId field, const FieldVectors& x) {
  blend(step, {field}, x);
  return {equations_, {field}, iterate_};
}

const BlockOperator& Solver::last_jacobian() {
  Stage& stage = stage_of(FieldSet::first(equations_.n_fields()));
  if (stage.system.update(weights_, weights_))
    stage.krylov.renew_preconditioner();
  return stage.system;
}

} // namespace emapr
