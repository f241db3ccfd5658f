#include <emapr/algebra/constraints.h>
#include <emapr/base/assert.h>

namespace emapr {

void Constraints::fix(int unknown) {
  kind_[unknown] = fixed_unknown;
  fixed_.push_back(unknown);
}

void Constraints::fix(const std::array<int, 3>& unknowns, const std::vector<Point>& directions) {
  Projector projector;
  bool is_diagonal = true;
  for (int c = 0; c < dim_; ++c) {
    projector[c][c] = 1;
    for (const Point& direction : directions)
      projector[c] += -direction[c] * direction;
    is_diagonal = is_diagonal && std::hypot(projector[c][(c + 1) % 3], projector[c][(c + 2) % 3]) < 1e-14;
  }
  for (int c = 0; c < dim_; ++c)
    if (!is_diagonal)
      kind_[unknowns[c]] = static_cast<int>(tilted_.size());
    else if (projector[c][c] < 0.5)
      fix(unknowns[c]);
  if (!is_diagonal)
    tilted_.push_back({unknowns, projector});
}

void Constraints::append(const Constraints& scalar) {
  EMAPR_ASSERT(scalar.tilted_.empty());
  for (const int unknown : scalar.fixed_)
    fixed_.push_back(static_cast<int>(kind_.size()) + unknown);
  kind_.insert(kind_.end(), scalar.kind_.begin(), scalar.kind_.end());
}

void Constraints::project(Vector& x) const {
  EMAPR_ASSERT(x.size() >= kind_.size());
  for (const int unknown : fixed_)
    x[unknown] = 0;
  for (const TiltedNode& node : tilted_) {
    Point value;
    for (int c = 0; c < dim_; ++c)
      value[c] = x[node.unknowns[c]];
    for (int c = 0; c < dim_; ++c)
      x[node.unknowns[c]] = dot(node.projector[c], value);
  }
}

void Constraints::even_out(Vector& diagonal) const {
  for (const TiltedNode& node : tilted_)
    for (int i = 0; i < dim_ * dim_; ++i)
      diagonal[node.unknowns[i / dim_]] =
          std::min(diagonal[node.unknowns[i / dim_]], diagonal[node.unknowns[i % dim_]]);
}

void Constraints::project_cell(const int* unknowns, int n, double* row, int stride) const {
  const auto entry = [&](int j) -> double& { return row[std::ptrdiff_t{j} * stride]; };
  for (int j = 0; j < n; ++j) {
    const int kind = kind_[unknowns[j]];
    if (kind == fixed_unknown)
      entry(j) = 0;
    if (kind < 0 || tilted_[kind].unknowns[0] != unknowns[j])
      continue;
    EMAPR_ASSERT(j + dim_ <= n && unknowns[j + 1] == tilted_[kind].unknowns[1]);
    const Point value(entry(j), entry(j + 1), dim_ == 3 ? entry(j + 2) : 0);
    for (int c = 0; c < dim_; ++c)
      entry(j + c) = dot(tilted_[kind].projector[c], value);
  }
}

} // namespace emapr
