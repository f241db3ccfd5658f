#include <emapr/algebra/symmetric_methods.h>
#include <emapr/base/mpi.h>
#include <emapr/space/cross_section.h>

namespace emapr {

CrossSection::CrossSection(const Space& space, const std::vector<BoundaryFace>& faces, const std::vector<int>& nodes,
                           const std::vector<int>& rim)
    : space_(space), shared_(space.n_velocities()) {
  const FaceValues values(space, face_degree(space.sizes()));
  for (const BoundaryFace& face : faces)
    add_face(values, face);
  for (const int unknown : nodes)
    add_unknown(unknown);
  for (const int unknown : rim)
    rim_.push_back(index_of(unknown));
}

int CrossSection::add_unknown(int unknown) {
  const auto [entry, is_new] = indices_.try_emplace(unknown, static_cast<int>(unknowns_.size()));
  if (is_new)
    unknowns_.push_back(unknown);
  return entry->second;
}

void CrossSection::add_face(const FaceValues& values, const BoundaryFace& face) {
  const ElementSizes& sizes = space_.sizes();
  std::vector<int> functions = space_.element().basis.face_nodes(face.face);
  if (sizes.n_face_bubbles > 0)
    functions.push_back(sizes.n_nodes + face.face);
  const auto n = static_cast<int>(functions.size());

  Patch& patch = patches_.emplace_back(Patch{{}, Vector(n), Table(n, n), Table(n, n)});
  for (const int s : functions)
    patch.indices.push_back(add_unknown(
        space_.unknowns(face.cell)[s < sizes.n_nodes ? s * sizes.dim : sizes.first_face_unknown + face.face]));
  std::vector<Point> along(n);
  for (const FacePoint& point : values.points(face.cell, face.face)) {
    for (int i = 0; i < n; ++i) {
      const Point gradient = values.shape_gradient(point, functions[i]);
      along[i] = gradient - dot(gradient, point.normal) * point.normal;
      patch.integrals[i] += point.weight * values.shape(point, functions[i]);
    }
    for (int i = 0; i < n; ++i)
      for (int j = 0; j < n; ++j) {
        patch.mass(i, j) += point.weight * values.shape(point, functions[i]) * values.shape(point, functions[j]);
        patch.stiffness(i, j) += point.weight * dot(along[i], along[j]);
      }
  }
}

Vector CrossSection::multiply(const Vector& x, double mass, double stiffness) const {
  Vector y(x.size());
  for (const Patch& patch : patches_)
    for (int i = 0; i < patch.mass.rows(); ++i)
      for (int j = 0; j < patch.mass.rows(); ++j)
        y[patch.indices[i]] += (mass * patch.mass(i, j) + stiffness * patch.stiffness(i, j)) * x[patch.indices[j]];
  return y;
}

void CrossSection::complete(Vector& x) {
  space_.exchange().sum_shared_among(unknowns_, x, shared_);
  for (const int index : rim_)
    x[index] = 0;
}

// By conjugate gradients with the diagonal. Zero if there is no solution.
Vector CrossSection::solve(double shift) {
  Vector load(unknowns_.size());
  Vector diagonal(unknowns_.size());
  for (const Patch& patch : patches_)
    for (int i = 0; i < patch.mass.rows(); ++i) {
      load[patch.indices[i]] += patch.integrals[i];
      diagonal[patch.indices[i]] += shift * patch.mass(i, i) + patch.stiffness(i, i);
    }
  complete(load);
  complete(diagonal);
  for (double& entry : diagonal)
    entry = entry > 0 ? 1 / entry : 0;
  Vector holders(unknowns_.size(), 1);
  space_.exchange().sum_shared_among(unknowns_, holders, shared_);
  const auto on_free_nodes = [&](const Vector& x, Vector& y) {
    y = multiply(x, shift, 1);
    complete(y);
  };
  Vector solution(unknowns_.size());
  solve_by_conjugate_gradients({on_free_nodes, diagonal, holders, space_.comm()}, load, 1e-14, solution);
  return solution;
}

double CrossSection::product(const Vector& a, const Vector& b, double mass, double stiffness) const {
  return mpi::sum(local_dot(a.data(), multiply(b, mass, stiffness).data(), a.size()), space_.comm());
}

double CrossSection::integral(std::size_t face, const Vector& function) const {
  double sum = 0;
  for (std::size_t i = 0; i < patches_[face].indices.size(); ++i)
    sum += patches_[face].integrals[i] * function[patches_[face].indices[i]];
  return sum;
}

double CrossSection::integral(const Vector& function) const {
  double sum = 0;
  for (std::size_t face = 0; face < patches_.size(); ++face)
    sum += integral(face, function);
  return mpi::sum(sum, space_.comm());
}

} // namespace emapr
