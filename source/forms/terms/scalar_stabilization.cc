// γ_k Σ_F h_F² |a|_F ∫_F [∂ₙθ] [∂ₙψ], the continuous interior penalty of Burman and Hansbo. It is the linear half of
// bounded transport: it damps wiggles, keeps the total, and leaves a polynomial alone.
#include <emapr/forms/jump_penalty.h>
#include <emapr/forms/term_list.h>

namespace emapr {
namespace {

/// The least that calms a steady field at a Péclet number of 10⁴. More only smears fronts: see doc/method.md.
double penalty_of(int order) {
  return 0.005 / std::pow(order, 2.3);
}

class ScalarStabilization final : public Term {
public:
  ScalarStabilization(const Space& space, const Scalar& scalar)
      : Term({scalar.properties.name + " stabilization",
              Role::transport,
              scalar.field,
              {velocity_field, scalar.field},
              true}),
        speeds_(space), jumps_(space, scalar.field, penalty_of(space.sizes().order), speeds_) {}

  void linearize(int batch, const CellFields& a, Tangent tangent) override {
    speeds_.linearize(batch, a, tangent);
    jumps_.linearize(batch, a, tangent);
  }

  void finish_linearization(Tangent tangent) override {
    tangent_ = tangent;
    jumps_.finish_linearization(tangent);
  }

  FieldSet variables() const override {
    return tangent_ == Tangent::newton ? signature.reads : FieldSet{signature.tests};
  }

  // All of it lies between the cells.
  void add_derivative(int /*batch*/, double /*factor*/, const CellFields& /*u*/,
                      CellFields& /*result*/) const override {}
  void add_transposed(int /*batch*/, double /*factor*/, const CellFields& /*v*/,
                      CellFields& /*result*/) const override {}
  std::vector<const FaceCoupling*> couplings() const override { return jumps_.couplings(); }

  // At a high Péclet number, nothing else holds the wiggles in the matrix.
  void add_stand_in(int batch, double factor, const CellFields& u, CellFields& result) const override {
    jumps_.add_own_sides(batch, factor, u, result);
  }

private:
  CellSpeeds speeds_;
  JumpPenalty jumps_;
  Tangent tangent_ = Tangent::picard;
};

} // namespace

void add_scalar_stabilization(const TermSetup& setup, TermList& terms) {
  for (const Scalar* scalar : setup.scalars)
    if (scalar->properties.transport == Transport::bounded)
      terms.push_back(std::make_shared<ScalarStabilization>(setup.space, *scalar));
}

} // namespace emapr
