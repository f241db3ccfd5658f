#pragma once

#include <emapr/algebra/numbering.h>
#include <emapr/base/mpi.h>

#include <algorithm>

namespace emapr {

/// Asks the owners of unknowns about them. The ranks own consecutive ranges, in their order.
class Owners {
public:
  /// Collective, as is `look_up`.
  Owners(const Numbering& numbering, MPI_Comm comm) : comm_(comm), first_(mpi::size(comm)) {
    MPI_Allgather(&numbering.first_owned, 1, MPI_INT, first_.data(), 1, MPI_INT, comm);
  }

  /// The rank that owns a global number.
  int of(int unknown) const {
    return static_cast<int>(std::upper_bound(first_.begin(), first_.end(), unknown) - first_.begin()) - 1;
  }

  /// For each global number, its owner's entry in `owned`.
  template <typename T>
  std::vector<T> look_up(const std::vector<T>& owned, const std::vector<int>& unknowns) const {
    std::vector<std::vector<int>> asked(first_.size());
    for (const int unknown : unknowns)
      asked[of(unknown)].push_back(unknown - first_[of(unknown)]);
    std::vector<std::vector<T>> answers;
    for (const std::vector<int>& from_rank : mpi::exchange(asked, comm_)) {
      std::vector<T>& for_rank = answers.emplace_back();
      for (const int index : from_rank)
        for_rank.push_back(owned[index]);
    }
    answers = mpi::exchange(answers, comm_);
    std::vector<std::size_t> next(first_.size());
    std::vector<T> entries;
    entries.reserve(unknowns.size());
    for (const int unknown : unknowns)
      entries.push_back(answers[of(unknown)][next[of(unknown)]++]);
    return entries;
  }

private:
  MPI_Comm comm_;
  std::vector<int> first_;
};

} // namespace emapr
