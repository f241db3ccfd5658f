#pragma once

#include <emapr/base/mpi.h>
#include <emapr/forms/derivative.h>
#include <emapr/forms/load.h>
#include <emapr/forms/term_list.h>
#include <emapr/solver/solver.h>

namespace emapr {

/// The velocity's equation with ν = 1, so that the weight of the diffusion is the viscosity. It has no load.
inline Equations flow_equations(const Space& space, const BoundaryConditions& boundary, const Discretization& method) {
  return {space,
          boundary.closed_pieces(),
          {{"velocity", space, boundary.constraints(), 1}},
          make_terms({space, boundary, method, 1})};
}

/// Solves a step of that equation from rest. The load may be null.
inline Improvement solve_flow(const Space& space, const BoundaryConditions& boundary, const Discretization& method,
                              const SolverSettings& settings, const FieldStep& rate, double viscosity, const Load* load,
                              Vector& u) {
  Timings timings;
  Equations equations = flow_equations(space, boundary, method);
  Step step{{rate}, viscosity};
  step.load = load;
  step.largest_force = load != nullptr ? load->magnitude() : 0;
  FieldVectors x{space.zero_vector()};
  Improvement result = Solver(equations, method, settings, false, timings, {{rate.sigma, viscosity}}).solve(step, x);
  u = x[velocity_field];
  return result;
}

/// The operator of all fields, as the equations are linearized, with what it refers to.
struct WholeSystem {
  WholeSystem(const Equations& equations, const Discretization& method, bool assembles = false)
      : incompressibility(equations), setup{equations, incompressibility, method, assembles},
        matrix(setup, FieldSet::first(equations.n_fields())) {}

  Incompressibility incompressibility;
  SystemSetup setup;
  BlockOperator matrix;
};

/// This rank's part of the flow's block A, with the convection by the velocity a.
inline SparseRows velocity_block(const Space& space, const BoundaryConditions& boundary, const Discretization& method,
                                 const Vector& a, const Weights& weights) {
  Equations equations = flow_equations(space, boundary, method);
  equations.linearize(velocity_field, {a.data()}, Tangent::picard);
  WholeSystem system(equations, method);
  system.matrix.update({weights}, {weights});
  return system.matrix.matrix(true);
}

inline FieldPointers pointers_to(const FieldVectors& x) {
  FieldPointers pointers;
  for (const Vector& field : x)
    pointers.push_back(field.data());
  return pointers;
}

/// A zero for each local unknown of each field. The velocity has no pressures.
inline FieldVectors zero_fields(const Equations& equations) {
  FieldVectors x;
  for (const FieldId field : FieldSet::first(equations.n_fields()))
    x.emplace_back(equations.field(field).layout.numbering().n_local());
  return x;
}

/// Sums what `on_batch(batch, values)` gives each batch's unknowns of all fields, over all cells of all ranks.
template <typename OnBatch>
FieldVectors sum_over_cells(const Equations& equations, const OnBatch& on_batch) {
  FieldVectors y = zero_fields(equations);
  std::vector<Simd> values(y.size() * largest_element.n_unknowns);
  for (int batch = 0; batch < equations.space().n_batches(); ++batch) {
    on_batch(batch, values.data());
    const Simd* next = values.data();
    for (const FieldId field : FieldSet::first(equations.n_fields())) {
      equations.field(field).layout.scatter(batch, next, y[field]);
      next += equations.field(field).layout.unknowns_per_cell();
    }
  }
  for (const FieldId field : FieldSet::first(equations.n_fields()))
    equations.field(field).layout.exchange().sum_shared(y[field]);
  return y;
}

/// J x or Jᵀ x for the weighted sum of the terms, without constraints.
inline FieldVectors tangent_product(const Equations& equations, const Weights& weights, const FieldVectors& x,
                                    Action action = Action::derivative) {
  const FieldSet all = FieldSet::first(equations.n_fields());
  const Derivative derivative(equations, FieldWeights(all.size(), weights), all, all, action);
  derivative.prepare(pointers_to(x));
  std::vector<Simd> in(derivative.n_columns());
  return sum_over_cells(equations, [&](int batch, Simd* out) {
    Simd* next = in.data();
    for (const FieldId field : all) {
      equations.field(field).layout.gather(batch, x[field], next);
      next += equations.field(field).layout.unknowns_per_cell();
    }
    derivative.apply(batch, in.data(), out);
  });
}

/// Of two vectors that are up to date, without their pressures.
inline double global_dot(const UnknownLayout& layout, const Vector& x, const Vector& y) {
  return mpi::sum(local_dot(x.data(), y.data(), layout.numbering().n_owned), layout.comm());
}

/// The root mean squares of the velocity unknowns and of the mean pressures.
inline BlockNorms block_norms(const Space& space, const Vector& x) {
  const double pressures = mpi::sum(local_dot(space.pressure(x), space.pressure(x), space.n_cells()), space.comm());
  return {{std::sqrt(global_dot(space, x, x) / space.numbering().n_global)},
          std::sqrt(pressures / static_cast<double>(space.mesh().n_global_cells))};
}

} // namespace emapr
