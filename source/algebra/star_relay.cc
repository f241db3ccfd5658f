#include <emapr/algebra/owners.h>
#include <emapr/algebra/star_relay.h>
#include <emapr/base/mpi.h>

#include <algorithm>
#include <numeric>

namespace emapr {

StarRelay::StarRelay(const UnknownLayout& layout, const std::vector<Star>& stars, const std::vector<bool>& is_left_out)
    : comm_(layout.comm()) {
  const Numbering& numbering = layout.numbering();
  const Owners owners(numbering, comm_);
  int n_colours = 0;
  for (const Star& star : stars)
    n_colours = std::max(n_colours, star.colour + 1);
  colours_.resize(static_cast<int>(mpi::max(n_colours, comm_)));

  // A message has, for each part, its centre, its length and its unknowns.
  std::vector<std::vector<int>> messages(mpi::size(comm_));
  std::map<int, std::pair<int, std::vector<int>>> solved_here;
  for (int s = 0; s < static_cast<int>(stars.size()); ++s) {
    sizes_.push_back(static_cast<int>(stars[s].unknowns.size()));
    if (stars[s].colour < 0 || is_left_out[s])
      continue;
    const int centre = numbering.global(stars[s].centre);
    std::vector<int> numbers = stars[s].unknowns;
    for (int& number : numbers)
      number = numbering.global(number);
    if (stars[s].centre < numbering.n_owned) {
      solved_here[centre] = {s, numbers};
      continue;
    }
    const int owner = owners.of(centre);
    messages[owner].insert(messages[owner].end(), {centre, sizes_[s]});
    messages[owner].insert(messages[owner].end(), numbers.begin(), numbers.end());
    std::iota(numbers.begin(), numbers.end(), 0);
    colours_[stars[s].colour].solved_there[owner].push_back({s, numbers});
  }

  messages = mpi::exchange(messages, comm_);
  for (int rank = 0; rank < static_cast<int>(messages.size()); ++rank)
    for (auto at = messages[rank].begin(); at != messages[rank].end(); at += 2 + at[1]) {
      auto& [s, numbers] = solved_here.at(at[0]);
      Part& part = colours_[stars[s].colour].solved_here[rank].emplace_back(Part{s, {at + 2, at + 2 + at[1]}});
      for (int& place : part.places) {
        const int number = place;
        place = static_cast<int>(std::find(numbers.begin(), numbers.end(), number) - numbers.begin());
        if (place == static_cast<int>(numbers.size()))
          numbers.push_back(number);
      }
      sizes_[s] = static_cast<int>(numbers.size());
    }
}

void StarRelay::gather(std::vector<DenseSquare>& matrices) const {
  for (const Colour& colour : colours_) {
    std::vector<Vector> messages(mpi::size(comm_));
    for (const auto& [rank, parts] : colour.solved_there)
      for (const Part& part : parts)
        for (const int j : part.places)
          std::copy_n(matrices[part.star].column(j), part.places.size(), std::back_inserter(messages[rank]));
    messages = mpi::exchange(messages, comm_);
    for (const auto& [rank, parts] : colour.solved_here) {
      const double* entry = messages[rank].data();
      for (const Part& part : parts)
        for (const int j : part.places)
          for (const int i : part.places)
            matrices[part.star].column(j)[i] += *entry++;
    }
  }
}

void StarRelay::pass(const Parts& sent, const Parts& received, float keep, std::vector<std::vector<float>>& values) {
  constexpr int tag = 71;
  std::vector<std::vector<float>> outgoing;
  std::vector<MPI_Request> requests(sent.size());
  for (const auto& [rank, parts] : sent) {
    std::vector<float>& message = outgoing.emplace_back();
    for (const Part& part : parts)
      for (const int place : part.places)
        message.push_back(values[part.star][place]);
    MPI_Isend(message.data(), static_cast<int>(message.size()), MPI_FLOAT, rank, tag, comm_,
              &requests[outgoing.size() - 1]);
  }
  std::vector<float> message;
  for (const auto& [rank, parts] : received) {
    int length = 0;
    for (const Part& part : parts)
      length += static_cast<int>(part.places.size());
    message.resize(length);
    MPI_Recv(message.data(), length, MPI_FLOAT, rank, tag, comm_, MPI_STATUS_IGNORE);
    const float* entry = message.data();
    for (const Part& part : parts)
      for (const int place : part.places)
        values[part.star][place] = keep * values[part.star][place] + *entry++;
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

void StarRelay::gather(int colour, std::vector<std::vector<float>>& values) {
  pass(colours_[colour].solved_there, colours_[colour].solved_here, 1, values);
}

void StarRelay::spread(int colour, std::vector<std::vector<float>>& values) {
  pass(colours_[colour].solved_here, colours_[colour].solved_there, 0, values);
}

} // namespace emapr
