#pragma once

#include <emapr/base/mpi.h>

#include <algorithm>
#include <cstdint>
#include <vector>

// Ranks that do not know of each other meet on a third, the host, which a shared key chooses. All is collective.
namespace emapr::mpi {

/// Sends each item to its host. Returns what has come here, in the order of the senders.
template <typename Item, typename Host>
std::vector<Item> send_to_hosts(const std::vector<Item>& items, MPI_Comm comm, const Host& host_of) {
  std::vector<std::vector<Item>> outgoing(size(comm));
  for (const Item& item : items)
    outgoing[host_of(item)].push_back(item);
  std::vector<Item> arrived;
  for (const std::vector<Item>& from_rank : mpi::exchange(outgoing, comm))
    arrived.insert(arrived.end(), from_rank.begin(), from_rank.end());
  return arrived;
}

/// On each host, `answer` makes a list of answers of all questions that came to it. Returns those to this rank's
/// questions, in their order.
template <typename Question, typename Host, typename Answer>
auto ask_hosts(const std::vector<Question>& questions, MPI_Comm comm, const Host& host_of, const Answer& answer) {
  std::vector<std::vector<Question>> asked(size(comm));
  for (const Question& question : questions)
    asked[host_of(question)].push_back(question);
  asked = mpi::exchange(asked, comm);
  std::vector<Question> all;
  for (const std::vector<Question>& from_rank : asked)
    all.insert(all.end(), from_rank.begin(), from_rank.end());

  auto answers = answer(all);
  EMAPR_ASSERT(answers.size() == all.size());
  std::vector<decltype(answers)> replies;
  auto next = answers.begin();
  for (const std::vector<Question>& from_rank : asked) {
    replies.emplace_back(next, next + from_rank.size());
    next += from_rank.size();
  }
  replies = mpi::exchange(replies, comm);

  answers.clear();
  std::vector<std::size_t> n_taken(replies.size());
  for (const Question& question : questions) {
    const auto host = host_of(question);
    answers.push_back(replies[host][n_taken[host]++]);
  }
  return answers;
}

template <typename T>
void sort_without_repeats(std::vector<T>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// The place of each key among the different keys of all ranks. The hosts must ascend with the keys.
template <typename Key, typename Host>
std::vector<std::int64_t> places_among_all(const std::vector<Key>& keys, MPI_Comm comm, const Host& host_of) {
  return ask_hosts(keys, comm, host_of, [&](const std::vector<Key>& asked) {
    std::vector<Key> range = asked;
    sort_without_repeats(range);
    const std::int64_t first = sum_before(static_cast<std::int64_t>(range.size()), comm);
    std::vector<std::int64_t> places(asked.size());
    std::transform(asked.begin(), asked.end(), places.begin(), [&](const Key& key) {
      return first + (std::lower_bound(range.begin(), range.end(), key) - range.begin());
    });
    return places;
  });
}

/// Each rank's item.
template <typename Item>
std::vector<Item> gather_all(const Item& own, MPI_Comm comm) {
  static_assert(std::is_trivially_copyable_v<Item>);
  std::vector<Item> all(size(comm));
  MPI_Allgather(&own, sizeof(Item), MPI_BYTE, all.data(), sizeof(Item), MPI_BYTE, comm);
  return all;
}

} // namespace emapr::mpi
