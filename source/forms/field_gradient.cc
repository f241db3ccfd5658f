#include <emapr/forms/derivative.h>
#include <emapr/forms/field_gradient.h>

namespace emapr {

FieldGradient::FieldGradient(const Equations& equations, Vector sizes)
    : equations_(equations), sizes_(std::move(sizes)), parts_{equations.space().zero_vector()},
      tests_(equations.space(), FieldSet::first(equations.n_fields())), is_tested_(equations.space().n_batches()) {
  EMAPR_ASSERT(static_cast<int>(sizes_.size()) == equations.n_fields());
  for (FieldId field = 1; field < equations.n_fields(); ++field)
    parts_.emplace_back(equations.field(field).layout.numbering().n_local());
}

void FieldGradient::add(int batch, CellFields& functional) {
  for (const FieldId field : functional.fields)
    if (field == velocity_field)
      equations_.space().add_to(batch, functional.velocity, parts_[field]);
    else
      equations_.field(field).layout.scatter(batch, functional.scalar(field).data(), parts_[field]);
}

void FieldGradient::add_residual_slopes(int batch, const CellFields& tests) {
  const ElementSizes& sizes = equations_.space().sizes();
  CellFields sum;
  sum.clear(FieldSet::first(equations_.n_fields()), sizes);
  if (is_tested_[batch])
    tests_.load(batch, sum);
  for (const FieldId field : tests.fields)
    if (field == velocity_field)
      sum.velocity.add_scaled(Simd{} + 1, tests.velocity, sizes);
    else
      for (int node = 0; node < sizes.n_nodes; ++node)
        sum.scalar(field)[node] += tests.scalar(field)[node];
  tests_.store(batch, sum);
  is_tested_[batch] = true;
}

// The residual is minus the sum of the terms.
FieldVectors FieldGradient::finish() && {
  const FieldSet all = FieldSet::first(equations_.n_fields());
  const Derivative transposed(equations_, FieldWeights(all.size(), {0, -1, -1, -1}), all, all, Action::transposed);
  transposed.apply_to_broken(
      [&](int batch, CellFields& tests) {
        if (is_tested_[batch])
          tests_.load(batch, tests);
        return is_tested_[batch];
      },
      [&](int batch, CellFields& functional) { add(batch, functional); });
  return std::move(parts_);
}

} // namespace emapr
