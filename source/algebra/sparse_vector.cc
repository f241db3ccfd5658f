#include <emapr/algebra/sparse_vector.h>

namespace emapr {

void SparseVector::add(int unknown, double value) {
  if (value == 0)
    return;
  unknowns.push_back(unknown);
  values.push_back(value);
}

double SparseVector::dot(const double* vector) const {
  double sum = 0;
  for (std::size_t i = 0; i < unknowns.size(); ++i)
    sum += values[i] * vector[unknowns[i]];
  return sum;
}

void SparseVector::add_to(Vector& vector, double factor) const {
  for (std::size_t i = 0; i < unknowns.size(); ++i)
    vector[unknowns[i]] += factor * values[i];
}

} // namespace emapr
