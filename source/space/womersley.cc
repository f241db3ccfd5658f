#include <emapr/algebra/symmetric_methods.h>
#include <emapr/space/womersley.h>

#include <cmath>

namespace emapr {
namespace {

// A rational Krylov space. Its shifts reach from the slowest mode to Womersley numbers of several hundred.
std::vector<Vector> pulse_basis(CrossSection& section, const Vector& steady) {
  constexpr int n_shifts = 13;
  constexpr double ratio = 2.5;
  const double slowest = section.product(steady, steady, 0, 1) / section.product(steady, steady, 1, 0);
  std::vector<Vector> basis;
  for (int power = 0; power < n_shifts; ++power) {
    Vector function = section.solve(slowest * std::pow(ratio, power));
    const double square = section.product(function, function, 1, 0);
    for (int pass = 0; pass < 2; ++pass) {
      add_scaled(function, -section.integral(function), steady);
      for (const Vector& earlier : basis)
        add_scaled(function, -section.product(function, earlier, 1, 0), earlier);
    }
    if (const double rest = section.product(function, function, 1, 0); rest > 1e-14 * square) {
      scale(function, 1 / std::sqrt(rest));
      basis.push_back(std::move(function));
    }
  }
  return basis;
}

} // namespace

std::vector<PulseMode> pulse_modes(CrossSection& section, const Vector& steady) {
  const std::vector<Vector> basis = pulse_basis(section, steady);
  const auto n = static_cast<int>(basis.size());
  Table matrix(n, n);
  for (int i = 0; i < n; ++i)
    for (int j = 0; j <= i; ++j)
      matrix(i, j) = matrix(j, i) = section.product(basis[i], basis[j], 0, 1);
  const Vector eigenvalues = diagonalize(matrix);
  std::vector<PulseMode> modes;
  for (int j = 0; j < n; ++j) {
    Vector shape(steady.size());
    for (int i = 0; i < n; ++i)
      add_scaled(shape, matrix(i, j), basis[i]);
    scale(shape, -section.product(steady, shape, 1, 0));
    modes.push_back({std::move(shape), eigenvalues[j]});
  }
  return modes;
}

// Exact for a Q that is linear in time.
void PulseAmplitudes::advance(double length, double change, Vector& amplitudes) const {
  for (std::size_t j = 0; j < amplitudes.size(); ++j) {
    const double exponent = -decay_rates_[j] * length;
    const double loss = std::expm1(exponent);
    amplitudes[j] += loss * amplitudes[j] + change * (exponent != 0 ? loss / exponent : 1);
  }
}

Vector PulseAmplitudes::at(const Waveform& flow_rate, double t) {
  const auto time_after = [&](std::int64_t n) { return static_cast<double>(n) * interval_; };
  const auto wanted = static_cast<std::int64_t>(t / interval_);
  if (wanted < n_intervals_) {
    marks_.resize(wanted / mark_spacing + 1);
    latest_ = marks_.back();
    n_intervals_ = wanted / mark_spacing * mark_spacing;
  }
  double rate = flow_rate(time_after(n_intervals_));
  while (n_intervals_ < wanted) {
    const double next = flow_rate(time_after(n_intervals_ + 1));
    ++n_intervals_;
    advance(interval_, next - rate, latest_);
    rate = next;
    if (n_intervals_ == static_cast<std::int64_t>(marks_.size()) * mark_spacing)
      marks_.push_back(latest_);
  }
  Vector amplitudes = latest_;
  advance(t - time_after(wanted), flow_rate(t) - rate, amplitudes);
  return amplitudes;
}

} // namespace emapr
