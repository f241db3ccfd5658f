#pragma once

#include <emapr/space/boundary_conditions.h>
#include <emapr/space/face_values.h>

#include <map>

namespace emapr {

/// What outflow and pressure boundaries add to c(a, u, v), or to its derivative.
class OpenConvection {
public:
  OpenConvection(const Space& space, const Discretization& discretization, const BoundaryConditions& boundary);

  /// Keeps what it needs of a batch's a.
  void prepare(int batch, const CellField& a, bool newton);
  /// result(v) += factor · form(u, v)
  void add(int batch, double factor, const CellField& u, CellField& result) const;

private:
  /// The three parts of a velocity at a point.
  struct Trace {
    Point whole, lagrange, starred;
  };
  struct Site {
    FacePoint point;
    bool is_outflow;
    Trace a;
  };

  Trace trace(const FacePoint& point, const CellField& u) const;
  void add_product(const FacePoint& point, double weight, const Trace& u, CellField& result) const;

  FaceValues values_;
  Part starred_;
  bool is_emapr_;
  double kinetic_;
  bool is_newton_ = false;
  /// By batch.
  std::map<int, std::vector<Site>> sites_;
};

} // namespace emapr
