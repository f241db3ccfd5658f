#pragma once

#include <emapr/forms/term.h>

#include <functional>

namespace emapr {

// Terms with a tuned kernel for the straight batches. The general path defines each of them, and does the curved
// batches and the transposes.

/// A linear term on a straight batch.
class LinearKernel {
public:
  virtual ~LinearKernel() = default;
  /// result(v) += factor · form(u, v)
  virtual void add(const BatchGeometry& geometry, double factor, const CellFields& u, CellFields& result) const = 0;
};

/// The kernel times the coefficient is the general term. If it `is_symmetric`, it is its own transpose.
std::unique_ptr<Term> make_linear_term(const Space& space, std::unique_ptr<Term> general,
                                       std::unique_ptr<LinearKernel> kernel, double coefficient, bool is_symmetric);

/// A term N(x) = c(x, x) with c bilinear: Picard's c(a, u), or Newton's c(a, u) + c(u, a).
class QuadraticKernel {
public:
  virtual ~QuadraticKernel() = default;
  /// How many numbers `prepare` writes.
  virtual int state_size() const = 0;
  /// What it needs of a, to be kept while a stays the same.
  virtual void prepare(const BatchGeometry& geometry, const CellFields& a, Simd* state) const = 0;
  /// result(v) += factor · form(u, v)
  virtual void add(const BatchGeometry& geometry, const Simd* state, double factor, const CellFields& u,
                   CellFields& result) const = 0;
  /// The two in one, for u = a with Picard's tangent. The state is only scratch.
  virtual void add_once(const BatchGeometry& geometry, Simd* state, double factor, const CellFields& a,
                        CellFields& result) const {
    prepare(geometry, a, state);
    add(geometry, state, factor, a, result);
  }
};

/// How a quadratic term gets its kernel for either tangent.
struct QuadraticKernels {
  std::function<std::unique_ptr<QuadraticKernel>(Tangent)> make;
  /// Those that Picard's tangent acts on.
  FieldSet carried;
  bool serve_curved_batches = false;
};

/// The kernels must compute what the general term does.
std::unique_ptr<Term> make_quadratic_term(const Space& space, std::unique_ptr<Term> general, QuadraticKernels kernels);

} // namespace emapr
