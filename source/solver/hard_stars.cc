#include <emapr/base/mpi.h>
#include <emapr/solver/hard_stars.h>

#include <algorithm>
#include <cmath>

namespace emapr {

HardStars::HardStars(const BlockOperator& system, const StarMembers& members, MethodChoice& choice)
    : system_(system), layout_(system.layout().cells()), members_(members), choice_(choice),
      skewness_(layout_.n_cells()), thinness_(means_over_stars(layout_, members, log_aspect_ratios(system.space()))),
      centres_(thinness_.size()) {
  // In 2D a factor is cheap, so it takes in more.
  const double most_aspect_ratio = system.space().dim() == 2 ? 6 : 30;
  for (double& mean : thinness_)
    mean = mean > 0 ? std::exp(mean) / most_aspect_ratio : 0;
}

// The root mean square of the rows of the skew-symmetric part, scaled by the diagonal of the mass and the diffusion.
void HardStars::measure(int cell, const Table& matrix) {
  // Newton's matrices of a steady flow are the less forgiving.
  const double most_skewness = system_.setup().is_far_from_symmetric ? 1 : 2;
  const int n = matrix.rows();
  weights_.resize(n);
  for (int i = 0; i < n; ++i)
    weights_[i] = 1 / system_.diagonal()[layout_.unknowns(cell)[i]];
  double sum = 0;
  for (int i = 0; i < n; ++i) {
    double of_row = 0;
    for (int j = 0; j < i; ++j)
      of_row += weights_[j] * std::pow(matrix(i, j) - matrix(j, i), 2);
    sum += weights_[i] * of_row;
  }
  skewness_[cell] = std::sqrt(sum / (2 * n)) / most_skewness;
}

// Each change costs a new ordering of the factor, so it takes in the stars that are nearly hard too.
bool HardStars::choose() {
  constexpr double nearly = 0.7;
  const Vector skewness = means_over_stars(layout_, members_, skewness_);
  std::vector<bool> wanted(centres_.size());
  bool lacks_one = false;
  for (std::size_t i = 0; i < centres_.size(); ++i) {
    const double hardness = std::max(skewness[i], thinness_[i]) / limit_;
    wanted[i] = hardness > nearly;
    lacks_one = lacks_one || (hardness > 1 && !centres_[i]);
  }
  constexpr double worth_dropping = 0.3;
  const double wanted_share = share(unknowns_of(wanted));
  // A scalar's factor is small beside that of the velocity's components.
  const double weight = system_.layout().has_pressure() ? 1 : std::pow(system_.space().dim(), -2);
  const bool changes = mpi::any(lacks_one, layout_.comm()) ? choice_.allows_factored_share(weight * wanted_share)
                                                           : wanted_share < share(unknowns()) - worth_dropping;
  if (changes)
    centres_ = wanted;

  return changes;
}

// Whichever rank has an unknown of a star has its centre too.
std::vector<bool> HardStars::unknowns_of(const std::vector<bool>& centres) const {
  std::vector<bool> is_inside(centres.size());
  for (int cell = 0; cell < layout_.n_cells(); ++cell)
    for (const std::vector<int>& members : members_)
      if (centres[layout_.unknowns(cell)[members[0]]])
        for (const int j : members)
          is_inside[layout_.unknowns(cell)[j]] = true;
  return is_inside;
}

double HardStars::share(const std::vector<bool>& is_marked) const {
  const std::int64_t own = std::count(is_marked.begin(), is_marked.begin() + layout_.numbering().n_owned, true);
  return static_cast<double>(mpi::sum(own, layout_.comm())) / layout_.numbering().n_global;
}

} // namespace emapr
