#include <emapr/algebra/gmres.h>
#include <emapr/base/mpi.h>
#include <emapr/base/table.h>

#include <array>
#include <cmath>

namespace emapr {

double Gmres::norm(const Vector& residual) const {
  return std::sqrt(mpi::sum(weighted_square(residual, 0, residual.size()), system_.comm()));
}

double Gmres::weighted_square(const Vector& vector, std::size_t begin, std::size_t end) const {
  const double* weights = system_.residual_weights().data();
  double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(16)
  for (std::size_t i = begin; i < end; ++i)
    sum += weights[i] * vector[i] * vector[i];
  return sum;
}

// Classical Gram–Schmidt: two messages, and two passes over each vector, in pieces that stay in the cache.
double Gmres::orthogonalize(int n, double* column) {
  constexpr std::size_t piece = 1024;
  const Vector& weights = system_.residual_weights();
  Vector& next = basis_[n];
  Vector coefficients(n);
  std::array<double, piece> weighted;
  for (std::size_t first = 0; first < next.size(); first += piece) {
    const std::size_t length = std::min(piece, next.size() - first);
    for (std::size_t i = 0; i < length; ++i)
      weighted[i] = weights[first + i] * next[first + i];
    for (int j = 0; j < n; ++j)
      coefficients[j] += local_dot(weighted.data(), &basis_[j][first], length);
  }
  mpi::sum_each(coefficients, system_.comm());

  double square = 0;
  for (std::size_t first = 0; first < next.size(); first += piece) {
    const std::size_t end = std::min(first + piece, next.size());
    for (int j = 0; j < n; ++j) {
      const double coefficient = coefficients[j];
      const double* vector = basis_[j].data();
#pragma omp simd
      for (std::size_t i = first; i < end; ++i)
        next[i] -= coefficient * vector[i];
    }
    square += weighted_square(next, first, end);
  }
  for (int j = 0; j < n; ++j)
    column[j] += coefficients[j];
  return std::sqrt(mpi::sum(square, system_.comm()));
}

int Gmres::cycle(Preconditioner& preconditioner, const Test& is_small, const Vector& residual, Vector& correction,
                 Vector& step) {
  basis_.resize(cycle_length + 1);
  preconditioned_.resize(cycle_length + 1);
  // The rotations turn the Hessenberg matrix into R, and the first residual into g. r holds Rᵀ.
  Table r(cycle_length, cycle_length + 1);
  const double first_norm = norm(residual);
  std::array<double, cycle_length + 1> g{first_norm};
  std::array<double, cycle_length> cosine{};
  std::array<double, cycle_length> sine{};
  basis_[0] = residual;
  scale(basis_[0], 1 / g[0]);
  scale(correction, 1 / g[0]);
  preconditioned_[0] = correction;

  const int most = std::min(cycle_length, preconditioner.patience());
  int n = 0;
  do {
    Vector& next = basis_[n + 1];
    system_.multiply(preconditioned_[n], next);
    double length = orthogonalize(n + 1, &r(n, 0));
    // The basis loses its orthogonality as the square of the residual's fall.
    if (std::abs(g[n]) < 1e-5 * first_norm)
      length = orthogonalize(n + 1, &r(n, 0));
    if (length > 0)
      scale(next, 1 / length);

    for (int i = 0; i < n; ++i) {
      const double upper = cosine[i] * r(n, i) + sine[i] * r(n, i + 1);
      r(n, i + 1) = cosine[i] * r(n, i + 1) - sine[i] * r(n, i);
      r(n, i) = upper;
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
  } while (n < most && std::isfinite(g[n]) && !is_small(std::abs(g[n]), correction));

  scale(correction, g[n]);
  step.assign(residual.size(), 0);
  for (int i = n - 1; i >= 0; --i) {
    for (int j = i + 1; j < n; ++j)
      g[i] -= r(j, i) * g[j];
    g[i] /= r(i, i);
    add_scaled(step, g[i], preconditioned_[i]);
  }
  return n;
}

} // namespace emapr
