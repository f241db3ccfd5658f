#pragma once

#include <emapr/algebra/dense_inverse.h>
#include <emapr/algebra/stars.h>

#include <map>

namespace emapr {

/// Carries the parts of shared stars to the ranks that solve them, and back. There a star's own unknowns come first,
/// and then those that only other ranks have. All is collective.
class StarRelay {
public:
  StarRelay() = default;
  StarRelay(const UnknownLayout& layout, const std::vector<Star>& stars, const std::vector<bool>& is_left_out);

  int n_colours() const { return static_cast<int>(colours_.size()); }
  /// Of a star as this rank holds it: the whole if it solves it, and else its part.
  int size(int star) const { return sizes_[star]; }

  /// Adds the other ranks' parts to the stars that this one solves. The lists have an entry for each star.
  void gather(std::vector<DenseSquare>& matrices) const;
  void gather(int colour, std::vector<std::vector<float>>& values);
  /// Replaces the values of the stars that others solve by theirs.
  void spread(int colour, std::vector<std::vector<float>>& values);

private:
  /// Some places in one of this rank's stars.
  struct Part {
    int star;
    std::vector<int> places;
  };
  /// By the other rank, in the order of the messages.
  using Parts = std::map<int, std::vector<Part>>;
  struct Colour {
    Parts solved_there, solved_here;
  };

  /// Sends the values of some parts, and adds those that arrive to `keep` times those of others.
  void pass(const Parts& sent, const Parts& received, float keep, std::vector<std::vector<float>>& values);

  MPI_Comm comm_ = MPI_COMM_NULL;
  std::vector<int> sizes_;
  std::vector<Colour> colours_;
};

} // namespace emapr
