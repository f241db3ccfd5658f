#pragma once

#include <emapr/forms/term.h>
#include <emapr/space/scalar_space.h>

namespace emapr {
/// (−β(θ − θ₀) g, v*)
class Buoyancy {
public:
  Buoyancy(const ScalarSpace& space, const HeatProperties& heat);

  void set_temperature(const Vector& temperature);

  /// Adds the force of that temperature.
  void add(int batch, CellField& functional) const;
  /// Adds what a change of the temperature adds to it, times a factor.
  void add_change(int batch, double factor, const NodalValues& change, CellField& functional) const;

  /// |β g|
  double strength() const { return strength_; }
  /// A bound on the force on this rank, and on the terms that cancel in it.
  double magnitude() const { return magnitude_; }

private:
  const ScalarSpace& space_;
  double reference_;
  double strength_;
  /// Takes the temperature as a first component.
  std::unique_ptr<Term> force_;
  /// θ − θ₀
  Vector excess_;
  double magnitude_ = 0;
};
} // namespace emapr
