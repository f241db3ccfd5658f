#pragma once

#include <emapr/base/assert.h>

#include <mpi.h>

#include <cstdint>
#include <string>
#include <type_traits>
#include <vector>

/// Collective operations on plain data.
namespace emapr::mpi {

/// Starts MPI and ends it, and keeps the libraries to one thread on each rank.
class Session {
public:
  Session();
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
};

int rank(MPI_Comm comm);
int size(MPI_Comm comm);

/// Every rank gets the result of these reductions.
double sum(double value, MPI_Comm comm);
std::int64_t sum(std::int64_t value, MPI_Comm comm);
/// Entry by entry, in place. The size is the same on all ranks.
void sum_each(std::vector<double>& values, MPI_Comm comm);
double max(double value, MPI_Comm comm);
double min(double value, MPI_Comm comm);
bool any(bool value, MPI_Comm comm);

/// The sum over the lower ranks.
std::int64_t sum_before(std::int64_t value, MPI_Comm comm);

/// Replaces the text on the other ranks, whatever its length there.
void broadcast(std::string& text, int root, MPI_Comm comm);

namespace detail {
std::vector<int> exchange_counts(const std::vector<int>& counts, MPI_Comm comm);
void exchange_items(const void* sent, const std::vector<int>& sent_counts, void* received,
                    const std::vector<int>& received_counts, std::size_t item_size, MPI_Comm comm);
} // namespace detail

/// Sends outgoing[r] to rank r. Entry r of the result is what rank r sent here.
template <typename T>
std::vector<std::vector<T>> exchange(const std::vector<std::vector<T>>& outgoing, MPI_Comm comm) {
  EMAPR_ASSERT(outgoing.size() == static_cast<std::size_t>(size(comm)));
  static_assert(std::is_trivially_copyable_v<T>);
  std::vector<int> counts;
  std::vector<T> sent;
  for (const auto& items : outgoing) {
    counts.push_back(static_cast<int>(items.size()));
    sent.insert(sent.end(), items.begin(), items.end());
  }
  const std::vector<int> received_counts = detail::exchange_counts(counts, comm);
  std::size_t total = 0;
  for (const int count : received_counts)
    total += count;
  std::vector<T> received(total);
  detail::exchange_items(sent.data(), counts, received.data(), received_counts, sizeof(T), comm);

  std::vector<std::vector<T>> incoming;
  auto next = received.begin();
  for (const int count : received_counts) {
    incoming.emplace_back(next, next + count);
    next += count;
  }
  return incoming;
}

/// The items of all ranks, in the order of the ranks.
template <typename T>
std::vector<T> concatenate(const std::vector<T>& own, MPI_Comm comm) {
  std::vector<T> all;
  for (const std::vector<T>& part : mpi::exchange(std::vector(size(comm), own), comm))
    all.insert(all.end(), part.begin(), part.end());
  return all;
}

} // namespace emapr::mpi
