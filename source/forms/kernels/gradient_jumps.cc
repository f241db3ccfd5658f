#include <emapr/forms/gradient_jumps.h>
#include <emapr/space/face_values.h>

namespace emapr {
namespace {

template <typename Shape>
class GradientJumpsOf final : public GradientJumps {
  static constexpr int dim = Shape::sizes.dim;
  static constexpr int n_nodes = Shape::sizes.n_nodes;
  static constexpr int stride = Shape::sizes.n_scalars;

public:
  GradientJumpsOf(const Space& space, const FaceSums& faces, const Quadrature& rule, const std::vector<bool>& chosen)
      : per_face_(rule.size()), n_points_((dim + 1) * per_face_), at_(space.element().basis, on_all_faces(rule)),
        layout_(faces.layout(rule.points, dim, chosen)), sites_(space.n_batches()), turns_(space.n_batches()) {
    const FaceValues values(space, rule);
    for (int cell = 0; cell < space.n_cells(); ++cell)
      for (int face = 0; face <= dim; ++face)
        if (chosen[cell * (dim + 1) + face]) {
          add_sites(values.points(cell, face));
          if (const int b = space.mesh().cells[cell].boundary[face];
              space.mesh().periodic_sign(b) < 0 && space.mesh().periodic_sides[b].is_turned())
            turns_[cell / simd_width].push_back(
                {cell % simd_width, face, space.mesh().periodic_sides[b].motion.rotation});
        }
  }

  const UnknownLayout& layout() const override { return layout_; }
  bool touches(int batch) const override { return !sites_[batch].empty(); }

  void evaluate(int batch, const CellField& u, Simd* sides) const override {
    for (int q = 0; q < n_points_; ++q) {
      std::array<Simd, dim> sum{};
      for (int i = 0; i < n_nodes; ++i) {
        const Simd derivative = normal_derivative(sites_[batch][q], q, i);
        for (int c = 0; c < dim; ++c)
          sum[c] += derivative * u.coefficients[i * dim + c];
      }
      std::copy(sum.begin(), sum.end(), sides + std::ptrdiff_t{q} * dim);
    }
    for (const auto& [lane, face, rotation] : turns_[batch])
      for (int q = face * per_face_; q < (face + 1) * per_face_; ++q)
        turn_in_lane(rotation, dim, lane, sides + std::ptrdiff_t{q} * dim);
  }

  void integrate_product(int batch, const Simd* a, const Simd* b, Simd* integrals) const override {
    for (int k = 0; k < n_points_ * dim; ++k)
      integrals[k / dim / per_face_] += sites_[batch][k / dim].weight * a[k] * b[k];
  }

  void test(int batch, double factor, const Simd* weights, const Simd* jumps, CellField& result) const override {
    for (int q = 0; q < n_points_; ++q) {
      const Site& site = sites_[batch][q];
      std::array<Simd, dim> jump;
      for (int c = 0; c < dim; ++c)
        jump[c] = factor * weights[q / per_face_] * site.weight * jumps[q * dim + c];
      for (const auto& [lane, face, rotation] : turns_[batch])
        if (face == q / per_face_)
          turn_in_lane(rotation.inverse(), dim, lane, jump.data());
      for (int i = 0; i < n_nodes; ++i) {
        const Simd derivative = normal_derivative(site, q, i);
        for (int c = 0; c < dim; ++c)
          result.coefficients[i * dim + c] += derivative * jump[c];
      }
    }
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

  static std::vector<Point> on_all_faces(const Quadrature& rule) {
    std::vector<Point> points;
    for (int face = 0; face <= dim; ++face)
      for (const Point& point : rule.points)
        points.push_back(onto_face(dim, face, point));
    return points;
  }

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

  Simd normal_derivative(const Site& site, int q, int node) const {
    const double* gradient = at_.gradients.row(q * dim) + node;
    Simd sum = site.direction[0] * gradient[0];
    for (int a = 1; a < dim; ++a)
      sum += site.direction[a] * gradient[a * stride];
    return sum;
  }

  int per_face_, n_points_;
  Tabulation at_;
  UnknownLayout layout_;
  /// By batch; none for a batch without a chosen face.
  std::vector<std::vector<Site>> sites_;
  std::vector<std::vector<FaceTurn>> turns_;
};

} // namespace

std::unique_ptr<GradientJumps> make_gradient_jumps(const Space& space, const FaceSums& faces, int degree,
                                                   const std::vector<bool>& chosen) {
  return make_for_shape<GradientJumps, GradientJumpsOf>(space.sizes(), space, faces,
                                                        simplex_quadrature(space.dim() - 1, degree), chosen);
}
} // namespace emapr
