// A real pole σ maps the imaginary axis to a circle, and a growing mode to a point outside it, where a Krylov method
// finds it. That point is furthest out for a frequency of about σ. So each band of frequencies has a pole of its own.
#include <emapr/analysis/mode_search.h>

namespace emapr {
namespace {

struct Band {
  double pole, lowest, highest;

  /// A quick growth counts as a high frequency does. A strong damping widens the band.
  bool holds(Complex rate) const {
    const double size = std::max(rate.imag() + std::min(rate.real(), 0.0), rate.real());
    return size <= highest && (lowest == 0 || size >= lowest);
  }
  /// The part that a lower pole takes over, if the slow modes turn out to be the hard ones.
  Band slow_part() const { return {pole / 8, 0, pole / 2}; }
};

std::vector<Band> bands_of(double first_pole, double highest) {
  constexpr double reach = 4;
  // One band with a pole that is somewhat too high is quicker than two.
  if (highest > 1.5 * reach * first_pole && highest < 3.5 * reach * first_pole)
    first_pole = std::max(first_pole, highest / reach);
  const double range = std::max(1.0, highest / (reach * first_pole));
  const int n_steps = range < 1.5 ? 0 : static_cast<int>(std::ceil(std::log(range) / std::log(reach * reach)));
  const double ratio = n_steps > 0 ? std::pow(range, 1.0 / n_steps) : 1;
  std::vector<Band> bands;
  for (int k = 0; k <= n_steps; ++k) {
    const double pole = first_pole * std::pow(ratio, k);
    bands.push_back({pole, k == 0 ? 0 : bands.back().highest,
                     k == n_steps ? std::max(highest, reach * pole) : std::min(reach, ratio) * pole});
  }
  return bands;
}

class Search {
public:
  Search(Eigenspace& space, const StabilitySettings& settings, const FlowRates& rates, const ModeHint& hint)
      : space_(space), settings_(settings), rates_(rates), hint_(hint) {}

  SearchResult run(Vector start) {
    double pole = rates_.typical;
    if (const std::optional<double>& frequency = hint_.frequency) {
      pole = std::max(*frequency, pole / 8);
      const auto rank = [&](Complex rate) {
        return rank_if(std::abs(rate.imag() - *frequency) < pole / 4 && rate.real() < rates_.highest, rate);
      };
      if (space_.add(pole, rank, 1, most_solves(), std::exchange(start, {})))
        result_.followed = sorted().front()->value;
      else if (hint_.is_rough)
        return {};
      // Its preconditioner can serve the first band too.
      pole = pole > rates_.typical / 2 && pole < 4 * rates_.typical ? pole : rates_.typical;
    }
    if (const std::optional<Complex>& near = settings_.near)
      search({std::max(near->real() + near->imag(), pole / 10) * 1.01, 0, std::numeric_limits<double>::infinity()}, {});
    else
      for (const Band& band : bands_of(pole, rates_.highest))
        if (band.lowest == 0 || !hint_.is_rough)
          search(band, std::exchange(start, {}));

    for (const Eigenpair* pair : sorted())
      if (static_cast<int>(result_.pairs.size()) < n_wanted())
        result_.pairs.push_back(*pair);
    std::stable_sort(result_.pairs.begin(), result_.pairs.end(),
                     [](const Eigenpair& a, const Eigenpair& b) { return a.value.real() > b.value.real(); });
    return std::move(result_);
  }

private:
  /// A stable flow may have a dense cluster of leading modes, of which a rough search need not know.
  int most_solves() const { return hint_.is_rough ? 600 : 4000; }
  double score(Complex rate) const { return settings_.near ? std::abs(rate - *settings_.near) : -rate.real(); }
  /// The others follow, with the quickest last.
  double rank_if(bool is_sought, Complex rate) const { return is_sought ? score(rate) : 1e150 * (1 + std::abs(rate)); }

  std::vector<const Eigenpair*> sorted() const {
    std::vector<const Eigenpair*> pairs;
    for (const Eigenpair& pair : space_.pairs())
      pairs.push_back(&pair);
    std::stable_sort(pairs.begin(), pairs.end(), [&](auto* a, auto* b) { return score(a->value) < score(b->value); });
    return pairs;
  }

  int n_wanted() const {
    const auto passes = [&](const Eigenpair& pair) {
      return hint_.passes_neutral && is_neutral(pair.value, rates_.typical);
    };
    return settings_.n_modes + static_cast<int>(std::count_if(space_.pairs().begin(), space_.pairs().end(), passes));
  }
  int n_missing() const { return n_wanted() - static_cast<int>(space_.pairs().size()); }

  /// Where a mode would come before the last of those that are wanted. A tie does not.
  EmptyRegion ahead_of_last(const Band& band) const {
    constexpr int n_points = 300;
    const double level = score(sorted()[n_wanted() - 1]->value) - 1e-5 * band.pole;
    EmptyRegion region{{}, [this, band, level](Complex rate) { return band.holds(rate) && score(rate) < level; }};
    const double width = band.pole + std::abs(level);
    const double first = std::atan(band.lowest / width);
    const double last = std::atan((band.highest + std::max(level, 0.0)) / width);
    for (int i = 0; i <= n_points; ++i)
      if (const double share = static_cast<double>(i) / n_points; !settings_.near)
        region.edge.emplace_back(-level, width * std::tan(first + share * (last - first)));
      else if (level > 0)
        region.edge.push_back(*settings_.near + std::polar(level, 2 * M_PI * share));
    return region;
  }

  void search(Band band, Vector start) {
    const auto rank = [&](Complex rate) { return rank_if(band.holds(rate), rate); };
    const auto is_slow = [&](Complex rate) {
      return band.lowest == 0 && !settings_.near && band.pole > rates_.typical / 10 && std::abs(rate) < band.pole / 3;
    };
    const auto hand_over = [&] {
      search(band.slow_part(), {});
      band.lowest = band.slow_part().highest;
    };
    // Each round finds one more copy of a multiple mode.
    for (int round = 0;; ++round) {
      while (n_missing() > 0) {
        bool has_slow_leader = false;
        if (space_.add(band.pole, rank, n_missing(), most_solves(), std::exchange(start, {}),
                       [&](Complex leader) { return has_slow_leader = is_slow(leader); }))
          continue;
        if (has_slow_leader)
          hand_over();
        if (!has_slow_leader || hint_.is_rough)
          return result_.doubtful.include({band.lowest, band.highest});
      }
      if (hint_.is_rough)
        return;
      EmptyRegion region = ahead_of_last(band);
      region.suits_other = is_slow;
      Exclusion exclusion = space_.exclude(band.pole, region, std::max(1000, space_.n_solves()));
      if (exclusion.doubtful.empty())
        return;
      if (std::all_of(exclusion.doubtful.begin(), exclusion.doubtful.end(), is_slow) && !exclusion.has_suspect)
        return hand_over();
      if (round > n_wanted() + 4 || !exclusion.has_suspect ||
          !space_.add(band.pole, rank, 1, most_solves(), std::move(exclusion.suspect))) {
        for (const Complex rate : exclusion.doubtful)
          result_.doubtful.include(std::abs(rate.imag()));
        return;
      }
    }
  }

  Eigenspace& space_;
  const StabilitySettings& settings_;
  const FlowRates& rates_;
  const ModeHint& hint_;
  SearchResult result_;
};

} // namespace

SearchResult search_modes(Eigenspace& space, const StabilitySettings& settings, const FlowRates& rates,
                          const ModeHint& hint, Vector start) {
  EMAPR_ASSERT(settings.n_modes > 0 && rates.typical > 0);
  return Search(space, settings, rates, hint).run(std::move(start));
}

} // namespace emapr
