#include <emapr/algebra/dense_inverse.h>
#include <emapr/base/mpi.h>
#include <emapr/solver/low_rank_update.h>

namespace emapr {

Vector LowRankUpdate::column(const FaceCoupling& coupling, int j) const {
  const SystemLayout& layout = system_.layout();
  Vector unit(coupling.layout().numbering().n_local());
  unit[j] = 1;
  std::vector<Simd> on_faces(coupling.layout().unknowns_per_cell());
  std::vector<Simd> on_cells(layout.cells().unknowns_per_cell());
  CellFields functional;
  Vector result(layout.size());
  for (int batch = 0; batch < system_.space().n_batches(); ++batch) {
    if (!coupling.touches(batch))
      continue;
    coupling.layout().gather(batch, unit, on_faces.data());
    functional.clear(layout.fields(), system_.space().sizes());
    coupling.from_faces(batch, system_.setup().action, 1, on_faces.data(), functional);
    system_.setup().equations.collect(batch, functional, on_cells.data());
    layout.cells().scatter(batch, on_cells.data(), result);
  }
  layout.sum_shared(result);
  layout.constraints().project(result);
  return result;
}

Vector LowRankUpdate::values_of(const Weighted<FaceCoupling>& coupling, const Vector& x) const {
  sum_on_faces(system_.setup().equations, {coupling}, system_.setup().action, system_.layout().pointers(x));
  Vector values = coupling.item->sums();
  scale(values, coupling.factor);
  return values;
}

void LowRankUpdate::prepare(Preconditioner& plain, const Weighted<FaceCoupling>& coupling) {
  const int n = coupling.item->layout().numbering().n_global;
  if (std::exchange(made_for_, system_.linearization()) == system_.linearization() && !responses_.empty())
    return;
  columns_.resize(n);
  for (auto j = static_cast<int>(responses_.size()); j < n; ++j) {
    const Vector dense = column(*coupling.item, j);
    columns_[j] = {};
    for (int i = 0; i < system_.layout().n_unknowns(); ++i)
      columns_[j].add(i, dense[i]);
    plain.apply(dense, responses_.emplace_back(dense.size()));
  }
  DenseSquare matrix(n);
  for (int j = 0; j < n; ++j) {
    const Vector values = values_of(coupling, responses_[j]);
    std::copy(values.begin(), values.end(), matrix.column(j));
    matrix.column(j)[j] += 1;
  }
  const bool is_regular = matrix.invert();
  inverse_ = Table(n, n);
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < n; ++j)
      inverse_(i, j) = is_regular ? matrix.column(j)[i] : i == j ? 1 : 0;
}

// The columns hardly overlap, so each is fitted on its own.
Vector LowRankUpdate::split(const Vector& residual) {
  const std::size_t n = columns_.size();
  Vector sums(2 * n);
  for (std::size_t j = 0; j < n; ++j)
    for (std::size_t e = 0; e < columns_[j].values.size(); ++e) {
      const int i = columns_[j].unknowns[e];
      const double weighted = system_.residual_weights()[i] * columns_[j].values[e];
      sums[j] += weighted * residual[i];
      sums[n + j] += weighted * columns_[j].values[e];
    }
  mpi::sum_each(sums, system_.comm());
  rest_ = residual;
  for (std::size_t j = 0; j < n; ++j) {
    sums[j] = sums[n + j] > 0 ? sums[j] / sums[n + j] : 0;
    columns_[j].add_to(rest_, -sums[j]);
  }
  sums.resize(n);
  return sums;
}

void LowRankUpdate::apply(Preconditioner& plain, const Vector& residual, Vector& correction) {
  const std::vector<Weighted<FaceCoupling>>& couplings = system_.couplings();
  const auto is_global = [](const Weighted<FaceCoupling>& one) { return one.item->is_global(); };
  const auto coupling = std::find_if(couplings.begin(), couplings.end(), is_global);
  if (coupling == couplings.end())
    return plain.apply(residual, correction);
  EMAPR_ASSERT(std::none_of(coupling + 1, couplings.end(), is_global));
  prepare(plain, *coupling);
  Vector excess = split(residual);
  plain.apply(rest_, correction);
  add_scaled(excess, -1, values_of(*coupling, correction));
  for (int j = 0; j < inverse_.rows(); ++j)
    add_scaled(correction, local_dot(inverse_.row(j), excess.data(), excess.size()), responses_[j]);
}

} // namespace emapr
