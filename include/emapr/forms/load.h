#pragma once

#include <emapr/forms/hydrostatic.h>
#include <emapr/forms/term.h>
#include <emapr/space/boundary_conditions.h>
#include <emapr/space/face_values.h>
#include <emapr/space/field_sampler.h>

#include <map>
#include <optional>

namespace emapr {

/// A right-hand side of the velocity's equation, made from a user's field f and kept cell by cell. As a term, it is
/// minus that.
class Load final : public Term {
public:
  enum class Kind {
    /// (f, v*): with Πv, the right-hand side of Li and Rui, section 2.2
    value,
    /// (∇f, ∇v)
    gradient
  };

  /// The field as it is, with no hydrostatic part taken out.
  Load(const Space& space, Field field, Kind kind);
  /// (f, v*) − ∫p₀ v*·n, with the pressures of the open boundaries, less the hydrostatic part of both.
  Load(const Space& space, Field force, const BoundaryConditions& boundary);

  const Space& space() const { return space_; }

  /// From the next `set_time` on, f has this force as well.
  void set_uniform_force(const Point& force);

  /// Evaluates the field, once only if it has no t. Throws an InputError on every rank where it is not finite.
  void set_time(double t) override;

  /// Throws what `set_time` would at this time, but looks at only one point in each cell. Call `set_time` after it.
  void try_time(double t);

  void add_residual(int batch, double factor, const CellFields& w, CellFields& result) const override;
  void add_derivative(int /*batch*/, double /*factor*/, const CellFields& /*u*/,
                      CellFields& /*result*/) const override {}
  void add_transposed(int /*batch*/, double /*factor*/, const CellFields& /*v*/,
                      CellFields& /*result*/) const override {}

  /// The largest |f| on this rank for a load of kind `value`, plus the force that the largest p₀ puts on a cell.
  double magnitude() const { return magnitude_ + boundary_magnitude_; }

  /// What the solution lacks of the pressure, since this load lacks its force.
  const HydrostaticPressure& hydrostatic() const { return hydrostatic_; }

  /// Collective. The error of what is left of the data, which were rounded before the hydrostatic part was taken out,
  /// relative to that rest or to a typical pressure of the solution.
  double data_error(double typical_pressure) const;

private:
  /// A value less its hydrostatic part, and 0 if that is only the round-off of numbers of this size. Otherwise
  /// `round_off` is raised to that.
  static double excess(double value, double part, double size, double& round_off);
  void integrate(double t);
  /// At the points of a batch: the field less its hydrostatic part.
  void sample_values(int batch, const Simd* positions, int n_points, double t, std::vector<Simd>& samples);
  void integrate_pressures(double t);

  const Space& space_;
  Field field_;
  FieldSampler sampler_;
  Kind kind_;
  bool is_current_;
  bool reconstructs_;
  int batch_size_;
  double magnitude_ = 0;
  std::vector<Simd> moments_;

  const BoundaryConditions* boundary_ = nullptr;
  std::optional<HydrostaticSplit> split_;
  HydrostaticPressure hydrostatic_;
  Point uniform_force_;
  double force_round_off_ = 0, pressure_round_off_ = 0;
  std::optional<FaceValues> faces_;
  bool are_pressures_current_ = true;
  double boundary_magnitude_ = 0;
  /// By batch: the points of open faces, each with its share of −p₀ n.
  std::map<int, std::vector<std::pair<FacePoint, Point>>> pushes_;
};

} // namespace emapr
