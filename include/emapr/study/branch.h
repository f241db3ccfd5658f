#pragma once

#include <emapr/analysis/instance.h>
#include <emapr/analysis/steady_equations.h>

namespace emapr {

/// A steady flow for one value of a constant.
struct Station {
  std::shared_ptr<Instance> instance;
  double value;
  SteadyPoint point;
  /// The derivative of its unknowns by the constant, as in SystemLayout.
  Vector slope = {};
};

/// Follows steady flows as a constant changes, whether they are stable or not. Where the flow changes faster than the
/// constant, it steps along the branch's length, as Keller does. All is collective.
class Branch {
public:
  /// Gives the case for a value.
  using Cases = std::function<Case(double)>;

  /// From a solved flow. It keeps a reference to the constant.
  Branch(const VariedConstant& constant, Station start) : constant_(constant), here_(std::move(start)) {}

  struct Arrival {
    /// To four digits or more, which one more iteration of Newton's makes exact.
    Station station;
    /// Whether the branch has turned back there, short of the value. It is then followed further from beyond the fold.
    bool is_fold;
  };

  /// The value is not the present one. None if it loses the branch.
  std::optional<Arrival> go_to(double value, const Cases& cases);
  /// In one step, whether or not a branch joins the two flows. None if Newton's method fails.
  std::optional<Station> leap_to(double value, const Cases& cases);

private:
  /// A change of the unknowns and of the constant.
  struct Direction {
    Vector unknowns;
    double value;
  };

  std::shared_ptr<Instance> instance_at(double value) const;
  /// Finds the present slope, and the sizes for a leg towards a value. False if that fails.
  bool begin_leg(double value);
  /// With each field over its size, and the constant over the leg's length.
  double product(const Direction& a, const Direction& b) const;
  double length(const Direction& a) const { return std::sqrt(product(a, a)); }
  Direction difference(const Station& to, const Station& from) const;
  /// Of the length 1, on the side of another direction.
  Direction tangent(const Station& station, const Direction& side) const;
  Vector slope_at(double value, SteadyEquations& equations) const;

  /// The station that lies so far along a tangent of the present one: at that value, or else in the plane across it.
  std::optional<Station> step(const Direction& along, double distance, std::optional<double> value, double tolerance);
  /// The same, even if it lies on another branch.
  std::optional<Station> try_to_correct(const Direction& along, double distance, std::optional<double> value,
                                        double tolerance);
  /// The same, but it throws if a solve fails or the case refuses the value.
  std::optional<Station> correct(const Direction& along, double distance, std::optional<double> value,
                                 double tolerance);
  /// Between the present station and one so far along, where the tangent has that part of the constant.
  std::optional<Station> find_fold(const Direction& along, double distance, double beyond);

  const VariedConstant& constant_;
  /// Valid only within `go_to` and `leap_to`.
  const Cases* cases_ = nullptr;
  Station here_;
  /// Of the present leg, which ends at a run.
  Vector sizes_;
  double span_ = 0;
  /// For each unknown of SystemLayout, in the product.
  Vector weights_;
};

} // namespace emapr
