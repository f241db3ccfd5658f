#include <emapr/algebra/vector_sets.h>
#include <emapr/analysis/eigenspace.h>
#include <emapr/base/error.h>
#include <emapr/base/interrupt.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>

#include <numeric>

namespace emapr {
namespace {

using Coefficients = std::vector<Complex>;

Parts<Vector> combination(const std::vector<Vector>& vectors, const Coefficients& coefficients) {
  Parts<Vector> sum{Vector(vectors[0].size()), Vector(vectors[0].size())};
  for (std::size_t j = 0; j < vectors.size(); ++j) {
    add_scaled(sum[0], coefficients[j].real(), vectors[j]);
    add_scaled(sum[1], coefficients[j].imag(), vectors[j]);
  }
  return sum;
}

/// aᴴ b
Complex hermitian_product(const Coefficients& a, const Coefficients& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), Complex(), std::plus(),
                            [](Complex x, Complex y) { return std::conj(x) * y; });
}

/// Errors of this relative size can turn a double real eigenvalue into a conjugate pair, and mix the vectors of any
/// double one. This undoes both, and gives each vector the length 1.
std::vector<DenseEigenpair> with_doubles_apart(const std::vector<DenseEigenpair>& pairs, double error) {
  std::vector<DenseEigenpair> apart;
  for (const DenseEigenpair& pair : pairs) {
    if (pair.value.imag() == 0 || pair.value.imag() > error * std::abs(pair.value)) {
      apart.push_back(pair);
      continue;
    }
    for (const Complex turn : {Complex(1, 0), Complex(0, 1)})
      for (Complex& entry : apart.emplace_back(DenseEigenpair{pair.value.real(), pair.vector}).vector)
        entry = (turn * entry).real();
  }
  for (auto pair = apart.begin(); pair != apart.end(); ++pair) {
    for (auto other = apart.begin(); other != pair; ++other)
      if (std::abs(other->value - pair->value) < error * std::abs(pair->value)) {
        const Complex overlap = hermitian_product(other->vector, pair->vector);
        for (std::size_t i = 0; i < pair->vector.size(); ++i)
          pair->vector[i] -= overlap * other->vector[i];
      }
    const double length = std::sqrt(hermitian_product(pair->vector, pair->vector).real());
    for (Complex& entry : pair->vector)
      entry /= length;
  }
  return apart;
}

/// Cayley's transform 2σT − 1 has the eigenvalues (σ + λ)/(σ − λ). They lie around 0, which spares Arnoldi's method a
/// second orthogonalization.
Complex transform_of(Complex rate, double pole) {
  return (pole + rate) / (pole - rate);
}

/// Its inverse. The constraints' −1 becomes very stable.
Complex rate_of(Complex transform, double pole) {
  return std::abs(transform + 1.0) > 1e-100 ? pole * (transform - 1.0) / (transform + 1.0) : -1e100 * pole;
}

} // namespace

void add_scaled(Parts<Vector>& x, Complex factor, const Parts<Vector>& y) {
  add_scaled(x[0], factor.real(), y[0]);
  add_scaled(x[0], -factor.imag(), y[1]);
  add_scaled(x[1], factor.imag(), y[0]);
  add_scaled(x[1], factor.real(), y[1]);
}

void scale(Parts<Vector>& x, Complex factor) {
  const Parts<Vector> before = x;
  scale(x[0], 0);
  scale(x[1], 0);
  add_scaled(x, factor, before);
}

Vector Eigenspace::solve(const Vector& x, double tolerance) {
  if (is_interrupted(inverse_.comm()))
    throw RunError("it was interrupted.");
  if (++n_solves_; wall_time() > last_line_ + 30) {
    log_.line(format("%10d  solves in the search for modes, which has found %zu", n_solves_, pairs_.size()));
    last_line_ = wall_time();
  }
  return inverse_.apply(x, tolerance);
}

LinearMap Eigenspace::deflated(double tolerance) {
  return [this, tolerance](const Vector& x, Vector& y) {
    y = inverse_.pack(solve(x, tolerance));
    project_out(set_of(basis_), y, inverse_.comm());
    combine(y, 2 * inverse_.pole(), y, -1, x);
  };
}

bool Eigenspace::add(double pole, const Rank& rank, int count, int most_solves, Vector start,
                     const std::function<bool(Complex)>& gives_up) {
  MPI_Comm comm = inverse_.comm();
  inverse_.set_pole(pole);
  // This leaves nothing in it that violates a constraint.
  start = inverse_.pack(solve(mpi::any(!start.empty(), comm) ? start : inverse_.noise(++n_starts_), tolerance_));
  project_out(set_of(basis_), start, comm);
  const auto rank_of_transform = [&](Complex transform) { return rank(rate_of(transform, pole)); };
  std::vector<Vector> found =
      krylov_schur(deflated(tolerance_), start,
                   {count, rank_of_transform, tolerance_, most_solves,
                    [&](Complex transform) { return gives_up && gives_up(rate_of(transform, pole)); }},
                   comm);
  const std::size_t n_before = basis_.size();
  for (Vector& vector : found) {
    const double before = euclidean_norm(vector, comm);
    project_out(set_of(basis_), vector, comm);
    if (const double after = euclidean_norm(vector, comm); after > 1e-10 * before) {
      scale(vector, 1 / after);
      basis_.push_back(std::move(vector));
    }
  }
  if (basis_.size() > n_before)
    find_pairs();
  return basis_.size() > n_before;
}

// Rayleigh and Ritz's method. The images are the better vectors, and have a pressure.
void Eigenspace::find_pairs() {
  MPI_Comm comm = inverse_.comm();
  const double pole = inverse_.pole();
  const auto n = static_cast<int>(basis_.size());
  std::vector<Vector> images;
  std::vector<Vector> packed_images;
  Table projected(n, n);
  for (int j = 0; j < n; ++j) {
    packed_images.push_back(inverse_.pack(images.emplace_back(solve(basis_[j], tolerance_ / 100))));
    const Vector products = inner_products(set_of(basis_), packed_images.back(), comm);
    for (int i = 0; i < n; ++i)
      projected(i, j) = products[i];
  }
  const std::vector<Eigenpair> earlier = std::exchange(pairs_, {});
  for (const auto& [theta, coefficients] : with_doubles_apart(dense_eigenpairs(projected), 30 * tolerance_)) {
    // A mesh may have fewer modes than were asked for.
    if (std::abs(theta) * pole < 1e-6)
      continue;
    Parts<Vector> rest = combination(packed_images, coefficients);
    add_scaled(rest, -theta, combination(basis_, coefficients));
    Eigenpair pair{pole - 1.0 / theta,
                   std::hypot(euclidean_norm(rest[0], comm), euclidean_norm(rest[1], comm)) / std::abs(theta), pole,
                   combination(images, coefficients)};
    pair.value.imag(std::abs(pair.value.imag()));
    for (const Eigenpair& old : earlier)
      if (std::abs(old.value - pair.value) < 1e-4 * old.pole)
        pair.pole = old.pole;
    pairs_.push_back(std::move(pair));
  }
}

Exclusion Eigenspace::exclude(double pole, const EmptyRegion& region, int most_solves) {
  inverse_.set_pole(pole);
  EmptyRegion transformed{region.edge, [&](Complex point) { return region.holds(rate_of(point, pole)); },
                          [&](Complex point) { return region.suits_other(rate_of(point, pole)); }};
  for (Complex& point : transformed.edge)
    point = transform_of(point, pole);
  Vector start = inverse_.noise(++n_starts_);
  project_out(set_of(basis_), start, inverse_.comm());
  // A mode need only be seen here.
  constexpr double rough = 1e-4;
  Exclusion result = exclude_eigenvalues(deflated(rough), std::move(start), transformed, most_solves, inverse_.comm());
  for (Complex& point : result.doubtful)
    point = rate_of(point, pole);
  return result;
}

} // namespace emapr
