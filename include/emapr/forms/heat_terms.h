#pragma once

#include <emapr/element/quadrature.h>
#include <emapr/forms/term.h>
#include <emapr/space/scalar_space.h>

namespace emapr {
/// One small matrix for each cell of a ScalarSpace.
class CellMatrices {
public:
  explicit CellMatrices(const ScalarSpace& space)
      : n_(space.unknowns_per_cell()), entries_(std::size_t{1} * space.n_batches() * n_ * n_) {}

  /// Column by column.
  Simd* of(int batch) { return entries_.data() + std::ptrdiff_t{batch} * n_ * n_; }
  const Simd* of(int batch) const { return entries_.data() + std::ptrdiff_t{batch} * n_ * n_; }

  /// result += factor · matrix · x
  void multiply_add(int batch, double factor, const NodalValues& x, NodalValues& result) const;

private:
  int n_;
  std::vector<Simd> entries_;
};

/// (θ, ψ), (∇θ, ∇ψ) and (Πa·∇θ, ψ). Their cell matrices are small, and far cheaper to apply than a quadrature.
class HeatTerms {
public:
  explicit HeatTerms(const ScalarSpace& space);

  const ScalarSpace& space() const { return space_; }

  /// Sets a.
  void carry_with(const Vector& velocity);

  /// A batch's matrix for the weighted sum.
  void sum(const Weights& weights, int batch, Simd* matrix) const;

  /// result(ψ) −= (rate, ψ) + κ(∇θ, ∇ψ) + (Πa·∇θ, ψ)
  void subtract(int batch, const Vector& rate, double diffusivity, const Vector& temperature,
                NodalValues& result) const;

  /// Keeps θ for the derivative below.
  void linearize_at(const Vector& temperature);
  /// result(ψ) += factor (Πu·∇θ, ψ)
  void add_derivative(int batch, double factor, const CellField& u, NodalValues& result) const;

private:
  void integrate_symmetric_terms();
  void find_advection(int batch, const CellField& a) const;
  void test(const Simd* integrand, Simd* result) const;

  const ScalarSpace& space_;
  int dim_, n_nodes_;
  Quadrature rule_;
  Tabulation at_;
  CellMatrices mass_, diffusion_, transport_;
  /// The reference gradient of θ, as [batch][point][direction].
  std::vector<Simd> slopes_;
  mutable std::vector<Simd> advection_, integrand_;
};
} // namespace emapr
