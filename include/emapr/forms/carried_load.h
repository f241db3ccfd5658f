#pragma once

#include <emapr/forms/equations.h>
#include <emapr/space/transfer.h>

namespace emapr {

/// The right-hand side that projects a field from an earlier mesh: its integral against the test functions, exact on
/// each piece where the two meshes overlap. As a term, it is minus that.
///
/// Cells that both meshes have take the equations' whole mass form, so that the projection leaves a field alone where
/// nothing changes. Elsewhere the part α(Πᴿu, Πᴿv) is dropped, which can only lower the energy.
class CarriedLoad final : public Term {
public:
  /// A field at one time: on the earlier mesh, and interpolated on the later. A scalar's first is as [cell][node].
  struct Level {
    const Vector* earlier;
    const Vector* later;
  };

  /// Collective. The weights are by batch: a scalar's capacity, or Space::fluid.
  CarriedLoad(const Transfer& transfer, const Equations& equations, FieldId field, const std::vector<Simd>& weights,
              const std::vector<Level>& levels);

  /// The one whose load it is from now on.
  void choose_level(std::size_t level) { level_ = level; }

  void add_residual(int batch, double factor, const CellFields& /*w*/, CellFields& result) const override {
    moments_[level_].add_to(batch, -factor, result);
  }
  void add_derivative(int /*batch*/, double /*factor*/, const CellFields& /*u*/,
                      CellFields& /*result*/) const override {}
  void add_transposed(int /*batch*/, double /*factor*/, const CellFields& /*v*/,
                      CellFields& /*result*/) const override {}

private:
  std::vector<StoredFields> moments_;
  std::size_t level_ = 0;
};

} // namespace emapr
