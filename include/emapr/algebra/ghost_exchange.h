#pragma once

#include <emapr/algebra/numbering.h>
#include <emapr/base/vector.h>
#include <mpi.h>

#include <memory>

namespace emapr {

/// Keeps the unknowns that several ranks hold equal on all of them.
class GhostExchange {
public:
  /// Collective, as are all functions here. It makes no copy of the communicator, which must outlive it.
  GhostExchange(const Numbering& numbering, MPI_Comm comm);
  GhostExchange(GhostExchange&& other) noexcept;
  ~GhostExchange();

  /// Replaces each rank's contribution by the sum over all ranks.
  void sum_shared(double* vector) const;
  void sum_shared(Vector& vector) const { sum_shared(vector.data()); }

  /// The same for values at some of the unknowns. `scratch` must have an entry for each local unknown.
  void sum_shared_among(const std::vector<int>& unknowns, Vector& values, Vector& scratch) const;
  /// For each local unknown, how many ranks hold it.
  Vector holders() const;
  /// Whether another rank holds each local unknown too.
  std::vector<bool> shared_unknowns() const;

private:
  struct Channel;
  std::unique_ptr<Channel> channel_;
};

} // namespace emapr
