#pragma once

#include <emapr/space/cross_section.h>

// The speed w in a long duct solves w_t − νΔw = G(t), with the G that gives the flow rate Q. With the steady profile φ
// of unit flux, and the orthonormal eigenfunctions ψ_j of −Δ among those without a flux,
//   w = Q φ − Σ a_j (φ, ψ_j) ψ_j,   a_j′ + νλ_j a_j = Q′,   a_j(0) = 0.
namespace emapr {

struct PulseMode {
  /// −(φ, ψ_j) ψ_j
  Vector shape;
  double eigenvalue;
};

/// Collective. They are Ritz's, in a space that holds the response to any frequency.
std::vector<PulseMode> pulse_modes(CrossSection& section, const Vector& steady);

/// The a_j as functions of time alone, so that a run may try any time, and resume at any.
class PulseAmplitudes {
public:
  /// With the rates νλ_j. Q is taken as linear between the multiples of the interval.
  PulseAmplitudes(Vector decay_rates, double interval)
      : decay_rates_(std::move(decay_rates)), interval_(interval), marks_{Vector(decay_rates_.size())},
        latest_(marks_[0]) {}

  /// The flow rate may differ from that of the last call only after the earlier of the two times.
  Vector at(const Waveform& flow_rate, double t);

private:
  void advance(double length, double change, Vector& amplitudes) const;

  static constexpr std::int64_t mark_spacing = 256;

  Vector decay_rates_;
  double interval_;
  /// After each such number of intervals, to go back to.
  std::vector<Vector> marks_;
  Vector latest_;
  std::int64_t n_intervals_ = 0;
};

} // namespace emapr
