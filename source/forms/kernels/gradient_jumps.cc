#include <emapr/forms/gradient_jumps.h>
#include <emapr/forms/kernels.h>
#include <emapr/space/contraction.h>
#include <emapr/space/face_values.h>

namespace emapr {
namespace {

template <typename Shape, bool is_scalar>
class GradientJumpsOf final : public GradientJumps {
  using Functions = FunctionsOf<Shape, is_scalar>;
  static constexpr int components = Functions::components;
  static constexpr int dim = Shape::sizes.dim;
  static constexpr int n_nodes = Shape::sizes.n_nodes;
  static constexpr int stride = Shape::sizes.n_scalars;

public:
  GradientJumpsOf(const Space& space, FieldId field, const FaceSums& faces, const Quadrature& rule,
                  const std::vector<bool>& chosen)
      : field_(field), per_face_(rule.size()), n_points_((dim + 1) * per_face_),
        at_(space.element().basis, onto_all_faces(dim, rule.points)),
        layout_(faces.layout(rule.points, components, chosen)), sites_(space.n_batches()), turns_(space.n_batches()),
        gradients_(std::size_t{dim} * components * n_points_) {
    const FaceValues values(space, rule);
    for (int cell = 0; cell < space.n_cells(); ++cell)
      for (int face = 0; face <= dim; ++face)
        if (chosen[cell * (dim + 1) + face]) {
          add_sites(values.points(cell, face));
          if (const int b = space.mesh().cells[cell].boundary[face];
              !is_scalar && space.mesh().periodic_sign(b) < 0 && space.mesh().periodic_sides[b].is_turned())
            turns_[cell / simd_width].push_back(
                {cell % simd_width, face, space.mesh().periodic_sides[b].motion.rotation});
        }
  }

  const UnknownLayout& layout() const override { return layout_; }
  bool touches(int batch) const override { return !sites_[batch].empty(); }

  // Only a scalar's differences count. Taking them first keeps the round-off of a high level out.
  void evaluate(int batch, const CellFields& u, Simd* sides) const override {
    const Simd* coefficients = Functions::of(u, field_);
    std::array<Simd, n_nodes> differences;
    for (int i = 0; is_scalar && i < n_nodes; ++i)
      differences[i] = coefficients[i] - coefficients[0];
    contract<components>(table(), is_scalar ? differences.data() : coefficients, gradients_.data());
    for (int q = 0; q < n_points_; ++q)
      for (int c = 0; c < components; ++c) {
        Simd sum{};
        for (int a = 0; a < dim; ++a)
          sum += sites_[batch][q].direction[a] * gradients_[(q * dim + a) * components + c];
        sides[q * components + c] = sum;
      }
    for (const auto& [lane, face, rotation] : turns_[batch])
      for (int q = face * per_face_; q < (face + 1) * per_face_; ++q)
        turn_in_lane(rotation, dim, lane, sides + std::ptrdiff_t{q} * dim);
  }

  void integrate_product(int batch, const Simd* a, const Simd* b, Simd* integrals) const override {
    for (int k = 0; k < n_points_ * components; ++k)
      integrals[k / components / per_face_] += sites_[batch][k / components].weight * a[k] * b[k];
  }

  void test(int batch, double factor, const Simd* weights, const Simd* jumps, CellFields& result) const override {
    for (int q = 0; q < n_points_; ++q) {
      const Site& site = sites_[batch][q];
      std::array<Simd, dim> jump{};
      for (int c = 0; c < components; ++c)
        jump[c] = factor * weights[q / per_face_] * site.weight * jumps[q * components + c];
      if constexpr (!is_scalar)
        for (const auto& [lane, face, rotation] : turns_[batch])
          if (face == q / per_face_)
            turn_in_lane(rotation.inverse(), dim, lane, jump.data());
      for (int k = 0; k < dim * components; ++k)
        gradients_[q * dim * components + k] = site.direction[k / components] * jump[k % components];
    }
    contract<components, Store::add>(table().transposed(), gradients_.data(), Functions::of(result, field_));
  }

private:
  /// All zero on a face that is not chosen.
  struct Site {
    /// J⁻¹n
    std::array<Simd, dim> direction;
    Simd weight;
  };

  /// A jump across turned periodic sides has the directions of the leader.
  struct FaceTurn {
    int lane, face;
    Rotation rotation;
  };

  void add_sites(const std::vector<FacePoint>& points) {
    for (const FacePoint& point : points) {
      std::vector<Site>& sites = sites_[point.cell / simd_width];
      sites.resize(n_points_);
      Site& site = sites[point.face * per_face_ + point.index];
      site.weight[point.cell % simd_width] = point.weight;
      for (int a = 0; a < dim; ++a)
        site.direction[a][point.cell % simd_width] = dot(point.inverse[a], point.normal);
    }
  }

  TableView table() const { return {at_.gradients.row(0), n_points_ * dim, n_nodes, stride}; }

  FieldId field_;
  int per_face_, n_points_;
  Tabulation at_;
  UnknownLayout layout_;
  /// By batch; none for a batch without a chosen face.
  std::vector<std::vector<Site>> sites_;
  std::vector<std::vector<FaceTurn>> turns_;
  /// In reference coordinates, as [point][axis][component].
  mutable std::vector<Simd> gradients_;
};

template <typename Shape>
using VelocityJumps = GradientJumpsOf<Shape, false>;
template <typename Shape>
using ScalarJumps = GradientJumpsOf<Shape, true>;

} // namespace

std::unique_ptr<GradientJumps> make_gradient_jumps(const Space& space, FieldId field, const FaceSums& faces, int degree,
                                                   const std::vector<bool>& chosen) {
  const Quadrature rule = simplex_quadrature(space.dim() - 1, degree);
  if (field == velocity_field)
    return make_for_shape<GradientJumps, VelocityJumps>(space.sizes(), space, field, faces, rule, chosen);
  return make_for_shape<GradientJumps, ScalarJumps>(space.sizes(), space, field, faces, rule, chosen);
}
} // namespace emapr
