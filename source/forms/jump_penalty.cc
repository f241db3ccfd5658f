#include <emapr/base/mpi.h>
#include <emapr/forms/jump_penalty.h>
#include <emapr/mesh/measures.h>
#include <emapr/space/cell_points.h>

namespace emapr {

/// The penalty with its weights frozen, which is symmetric.
class JumpPenalty::OfJumps final : public FaceCoupling {
public:
  OfJumps(const JumpPenalty& penalty, std::unique_ptr<GradientJumps> of_faces)
      : jumps(std::move(of_faces)), values(jumps->layout().unknowns_per_cell()), penalty_(penalty) {}

  const UnknownLayout& layout() const override { return jumps->layout(); }
  bool reads_nodes_only() const override { return true; }

  bool touches(int batch) const override { return jumps->touches(batch); }

  void to_faces(int batch, Action /*action*/, const CellFields& u, Simd* sides) const override {
    if (u.fields.has(penalty_.field_))
      jumps->evaluate(batch, u, sides);
    else
      std::fill_n(sides, values.size(), Simd{});
  }

  void from_faces(int batch, Action /*action*/, double factor, const Simd* sums, CellFields& result) const override {
    if (result.fields.has(penalty_.field_))
      jumps->test(batch, factor, &penalty_.weights_[batch * penalty_.n_faces_], sums, result);
  }

  const Simd* jumps_of_a_on(int batch) const {
    layout().gather(batch, jumps_of_a, values.data());
    return values.data();
  }

  const std::unique_ptr<GradientJumps> jumps;
  /// For Newton's tangent.
  Vector jumps_of_a;
  mutable std::vector<Simd> values;

private:
  const JumpPenalty& penalty_;
};

/// What Newton's tangent adds: the change of the weights, times the jumps of a.
class JumpPenalty::OfSpeeds final : public FaceCoupling {
public:
  explicit OfSpeeds(const JumpPenalty& penalty) : penalty_(penalty) {}

  const UnknownLayout& layout() const override { return *penalty_.faces_; }
  bool reads_nodes_only() const override { return false; }

  bool touches(int /*batch*/) const override { return true; }

  void to_faces(int batch, Action action, const CellFields& u, Simd* values) const override {
    const std::size_t n = penalty_.n_faces_;
    if (action != Action::transposed && u.fields.has(velocity_field)) {
      penalty_.speeds_.slopes().load(batch, slope_);
      // The speed is homogeneous, so its slope along a is itself.
      const Simd along_a = action == Action::residual ? penalty_.speeds_[batch] : Simd{};
      std::fill_n(values, n, slope_.velocity.applied_to(u.velocity, penalty_.space_.sizes()) - along_a);
      return;
    }
    std::fill_n(values, n, Simd{});
    for (const auto& part : penalty_.jumps_) {
      if (!part->touches(batch) || action != Action::transposed)
        continue;
      sides_.resize(part->values.size());
      part->to_faces(batch, action, u, sides_.data());
      part->jumps->integrate_product(batch, sides_.data(), part->jumps_of_a_on(batch), values);
    }
    for (std::size_t face = 0; face < n; ++face)
      values[face] *= penalty_.factors_[batch * n + face];
  }

  void from_faces(int batch, Action action, double factor, const Simd* sums, CellFields& result) const override {
    if (!result.fields.has(action == Action::transposed ? velocity_field : penalty_.field_))
      return;
    std::array<Simd, 4> values{};
    std::copy_n(sums, penalty_.n_faces_, values.begin());
    if (action == Action::transposed) {
      penalty_.speeds_.slopes().load(batch, slope_);
      return result.velocity.add_scaled(factor * (values[0] + values[1] + values[2] + values[3]), slope_.velocity,
                                        penalty_.space_.sizes());
    }
    for (std::size_t face = 0; face < penalty_.n_faces_; ++face)
      values[face] *= penalty_.factors_[batch * penalty_.n_faces_ + face];
    for (const auto& part : penalty_.jumps_)
      if (part->touches(batch))
        part->jumps->test(batch, factor, values.data(), part->jumps_of_a_on(batch), result);
  }

private:
  const JumpPenalty& penalty_;
  mutable CellFields slope_;
  mutable std::vector<Simd> sides_;
};

JumpPenalty::JumpPenalty(const Space& space, FieldId field, double coefficient, const CellSpeeds& speeds)
    : space_(space), field_(field), speeds_(speeds), n_faces_(space.dim() + 1),
      of_speeds_(std::make_unique<OfSpeeds>(*this)) {
  const int dim = space.dim();
  const int order = space.sizes().order;
  const std::size_t n_sides = space.n_cells() * n_faces_;
  const FaceSums faces(space);
  faces_.emplace(faces.one_for_each(std::vector<bool>(n_sides, true)));

  std::vector<Simd> is_curved(space.n_batches());
  std::vector<Simd> volumes(space.n_batches());
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    is_curved[cell / simd_width][cell % simd_width] = space.mesh().cells[cell].is_curved() ? 1 : 0;
    volumes[cell / simd_width][cell % simd_width] = space.volume(cell);
  }
  const std::vector<Simd> n_curved = sum_on_faces(is_curved);
  std::array chosen{std::vector<bool>(n_sides), std::vector<bool>(n_sides)};
  factors_ = sum_on_faces(volumes);
  for (int cell = 0; cell < space.n_cells(); ++cell)
    for (int face = 0; face <= dim; ++face) {
      const std::size_t entry = cell / simd_width * n_faces_ + face;
      const int lane = cell % simd_width;
      const double h = dim * factors_[entry][lane] / 2 / curved_area(space.mesh(), space.mesh().cells[cell], face);
      factors_[entry][lane] = coefficient * h * h / 2;
      chosen[n_curved[entry][lane] > 0 ? 1 : 0][cell * n_faces_ + face] = faces.is_inner(cell, face);
    }
  // Periodic faces need a rule that does not depend on the order of their corners.
  EMAPR_ASSERT(curved_degree(order) <= highest_symmetric_degree(2));
  for (const int kind : {0, 1})
    if (mpi::any(std::count(chosen[kind].begin(), chosen[kind].end(), true) > 0, space.comm()))
      jumps_.push_back(std::make_unique<OfJumps>(
          *this,
          make_gradient_jumps(space, field, faces, kind == 0 ? 2 * order - 2 : curved_degree(order), chosen[kind])));
}

JumpPenalty::~JumpPenalty() = default;

std::vector<Simd> JumpPenalty::sum_on_faces(const std::vector<Simd>& of_cells) const {
  Vector sums(faces_->numbering().n_local());
  for (int batch = 0; batch < space_.n_batches(); ++batch)
    faces_->scatter(batch, std::array{of_cells[batch], of_cells[batch], of_cells[batch], of_cells[batch]}.data(), sums);
  faces_->exchange().sum_shared(sums);
  std::vector<Simd> result(space_.n_batches() * n_faces_);
  for (int batch = 0; batch < space_.n_batches(); ++batch)
    faces_->gather(batch, sums, &result[batch * n_faces_]);
  return result;
}

void JumpPenalty::linearize(int batch, const CellFields& a, Tangent tangent) {
  if (tangent == Tangent::picard)
    return;
  for (const auto& part : jumps_) {
    if (batch == 0)
      part->jumps_of_a.assign(part->layout().numbering().n_local(), 0);
    if (!part->touches(batch))
      continue;
    part->to_faces(batch, Action::residual, a, part->values.data());
    part->layout().scatter(batch, part->values.data(), part->jumps_of_a);
  }
}

void JumpPenalty::finish_linearization(Tangent tangent) {
  tangent_ = tangent;
  weights_ = sum_on_faces(speeds_.by_batch());
  for (std::size_t k = 0; k < weights_.size(); ++k)
    weights_[k] *= factors_[k];
  if (tangent == Tangent::picard)
    return;
  for (const auto& part : jumps_) {
    part->jumps_of_a.resize(part->layout().numbering().n_local());
    part->layout().exchange().sum_shared(part->jumps_of_a);
  }
}

void JumpPenalty::add_own_sides(int batch, double factor, const CellFields& u, CellFields& result) const {
  for (const auto& part : jumps_)
    if (part->touches(batch)) {
      part->to_faces(batch, Action::derivative, u, part->values.data());
      part->from_faces(batch, Action::derivative, factor, part->values.data(), result);
    }
}

std::vector<const FaceCoupling*> JumpPenalty::couplings() const {
  std::vector<const FaceCoupling*> all;
  for (const auto& part : jumps_)
    all.push_back(part.get());
  if (tangent_ == Tangent::newton)
    all.push_back(of_speeds_.get());
  return all;
}

} // namespace emapr
