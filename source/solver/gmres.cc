#include <emapr/base/mpi.h>
#include <emapr/solver/gmres.h>

namespace emapr {

double Gmres::inner_product(const Vector& a, const Vector& b) const {
  const Vector& weights = system_.residual_weights();
  double sum = 0;
  const std::size_t n = a.size();
#pragma omp simd reduction(+ : sum) simdlen(16)
  for (std::size_t i = 0; i < n; ++i)
    sum += weights[i] * a[i] * b[i];
  return mpi::sum(sum, system_.comm());
}

double Gmres::norm(const Vector& residual) const {
  return std::sqrt(inner_product(residual, residual));
}

int Gmres::cycle(Preconditioner& preconditioner, const Test& is_small, const Vector& residual, Vector& correction,
                 Vector& step) {
  basis_.resize(cycle_length + 1);
  preconditioned_.resize(cycle_length + 1);
  // The rotations turn the Hessenberg matrix into R, and the first residual into g.
  Table r(cycle_length + 1, cycle_length);
  std::array<double, cycle_length + 1> g{norm(residual)};
  std::array<double, cycle_length> cosine{};
  std::array<double, cycle_length> sine{};
  basis_[0] = residual;
  scale(basis_[0], 1 / g[0]);
  scale(correction, 1 / g[0]);
  preconditioned_[0] = correction;

  int n = 0;
  do {
    Vector& next = basis_[n + 1];
    system_.multiply(preconditioned_[n], next);
    for (int i = 0; i <= n; ++i) {
      r(i, n) = inner_product(next, basis_[i]);
      add_scaled(next, -r(i, n), basis_[i]);
    }
    const double length = norm(next);
    if (length > 0)
      scale(next, 1 / length);

    for (int i = 0; i < n; ++i) {
      const double upper = cosine[i] * r(i, n) + sine[i] * r(i + 1, n);
      r(i + 1, n) = cosine[i] * r(i + 1, n) - sine[i] * r(i, n);
      r(i, n) = upper;
    }
    const double hypotenuse = std::hypot(r(n, n), length);
    cosine[n] = r(n, n) / hypotenuse;
    sine[n] = length / hypotenuse;
    r(n, n) = hypotenuse;
    g[n + 1] = -sine[n] * g[n];
    g[n] *= cosine[n];

    // The residual is g_{n+1} q_{n+1}, with q_{n+1} = c v_{n+1} − s q_n; its correction follows the same recurrence.
    preconditioner.apply(next, preconditioned_[n + 1]);
    combine(correction, cosine[n], preconditioned_[n + 1], -sine[n], correction);
    ++n;
  } while (n < cycle_length && std::isfinite(g[n]) && !is_small(std::abs(g[n]), correction));

  scale(correction, g[n]);
  step.assign(residual.size(), 0);
  for (int i = n - 1; i >= 0; --i) {
    for (int j = i + 1; j < n; ++j)
      g[i] -= r(i, j) * g[j];
    g[i] /= r(i, i);
    add_scaled(step, g[i], preconditioned_[i]);
  }
  return n;
}

} // namespace emapr
