// Rough searches find a stable and an unstable value. The unstable mode is then followed to its zero, by inverse
// interpolation. Only there does a full search have to show that no other mode grows.
#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/study/onset.h>

namespace emapr {
namespace {

/// One mode at one value.
struct Sample {
  double value;
  Complex rate;
  bool is_rough;

  bool grows() const { return rate.real() > 0; }
};

/// The value and the frequency at which the polynomial through the last few samples has no growth.
Onset zero_of(const std::vector<Sample>& samples, std::size_t most) {
  Onset zero{0, 0};
  const auto first = samples.end() - static_cast<std::ptrdiff_t>(std::min(most, samples.size()));
  for (auto sample = first; sample != samples.end(); ++sample) {
    double weight = 1;
    for (auto other = first; other != samples.end(); ++other)
      weight *= other == sample ? 1 : other->rate.real() / (other->rate.real() - sample->rate.real());
    zero.value += weight * sample->value;
    zero.angular_frequency += weight * sample->rate.imag();
  }
  return zero;
}

class OnsetSearch {
public:
  OnsetSearch(RunSeries& series, const Case& settings)
      : series_(series), values_(settings.study.values), name_(settings.study.constant.value().name),
        passes_neutral_(series.has_neutral_modes()) {}

  Onset run() {
    Sample before = leading(series_.go_to(values_[0], hint(true)), true);
    for (std::size_t i = 1; i < values_.size(); ++i) {
      StudyRow row = series_.go_to(values_[i], hint(true));
      const std::optional<double> fold = row.is_fold() ? std::optional(row.value) : std::nullopt;
      if (fold) {
        series_.turn_back();
        row = series_.go_to(*fold + 1e-3 * (before.value - *fold), hint(false));
      }
      Sample now = leading(row, !fold);
      // It takes a full search to say that there is no onset.
      if (!now.grows() && !before.grows() && now.is_rough && i + 1 == values_.size())
        now = leading(series_.go_to(now.value, hint(false)), false);
      if (now.grows() != before.grows())
        return now.grows() ? refine(before, now) : refine(now, before);
      if (fold && !now.grows())
        return {*fold, 0};
      if (fold)
        break;
      before = now;
    }
    refuse(before);
  }

private:
  // A rough search could not tell a neutral mode from a slow one.
  ModeHint hint(bool is_rough, std::optional<double> frequency = {}) const {
    return passes_neutral_ ? ModeHint{false, {}, true} : ModeHint{is_rough, frequency};
  }

  [[noreturn]] void refuse(const Sample& last) const {
    throw RunError(format("the flow is %s from %s = %g to %g, so there is no onset between them. Widen 'study/values'.",
                          last.grows() ? "unstable" : "stable", name_.c_str(), values_[0], last.value));
  }

  /// Without as many of the slowest modes as were neutral in the first run.
  Sample leading(const StudyRow& row, bool is_rough) {
    if (row.is_fold())
      throw RunError(format("the branch has a fold at %s = %g, between values that it has reached before.",
                            name_.c_str(), row.value));
    std::vector<Complex> rates;
    for (std::string suffix; row["growth_rate" + suffix]; suffix = format("_%zu", rates.size() + 1))
      rates.emplace_back(row["growth_rate" + suffix].value_or(0), row["angular_frequency" + suffix].value_or(0));
    typical_rate_ = row["#typical rate"].value_or(0);
    if (row.run == 1 && passes_neutral_)
      n_neutral_ =
          std::count_if(rates.begin(), rates.end(), [&](Complex rate) { return is_neutral(rate, typical_rate_); });
    for (int n = 0; n < n_neutral_; ++n)
      if (const auto slowest = std::min_element(rates.begin(), rates.end(),
                                                [](Complex a, Complex b) { return std::abs(a) < std::abs(b); });
          rates.size() > 1 && is_neutral(*slowest, typical_rate_))
        rates.erase(slowest);
    return {row.value, rates.at(0), is_rough && !passes_neutral_};
  }

  bool is_like(const Sample& a, const Sample& b) const {
    return std::abs(a.rate.imag() - b.rate.imag()) <= std::max(b.rate.imag() / 4, 1e-3 * typical_rate_);
  }

  /// Within the bracket, whatever the samples say.
  static Onset next_guess(const std::vector<Sample>& samples, const Sample& stable, const Sample& unstable) {
    const auto share_of = [&](double value) { return (value - stable.value) / (unstable.value - stable.value); };
    for (const std::size_t n : {3, 2})
      if (const Onset zero = zero_of(samples, n);
          samples.size() >= n && share_of(zero.value) > 0 && share_of(zero.value) < 1)
        return zero;
    return {(stable.value + unstable.value) / 2, unstable.rate.imag()};
  }

  Onset refine(Sample stable, Sample unstable) {
    const double width = std::abs(unstable.value - stable.value);
    const double tolerance = 2e-6 * std::max({width, std::abs(stable.value), std::abs(unstable.value)});
    const Sample first_stable = stable;
    std::vector<Sample> samples{unstable};
    if (is_like(stable, unstable))
      samples.insert(samples.begin(), stable);
    for (int count = 0; count < 30; ++count) {
      const Onset guess = next_guess(samples, stable, unstable);
      const bool is_rough =
          samples.back().is_rough && (count == 0 || std::abs(guess.value - samples.back().value) > width / 10);
      const StudyRow row = series_.go_to(guess.value, hint(is_rough, guess.angular_frequency));
      Sample now = leading(row, is_rough);
      const Sample followed{now.value,
                            {row["#followed growth rate"].value_or(now.rate.real()),
                             row["#followed frequency"].value_or(now.rate.imag())},
                            now.is_rough};
      if (now.grows() && std::abs(now.rate - followed.rate) > 1e-4 * typical_rate_) {
        // Another mode has set in earlier, and the rough searches may have missed it.
        samples.clear();
        stable = first_stable.is_rough ? leading(series_.go_to(first_stable.value, hint(false)), false) : first_stable;
        if (stable.grows())
          refuse(now);
      } else {
        now = followed;
      }
      (now.grows() ? unstable : stable) = now;
      if (samples.empty() || is_like(now, samples.back()))
        samples.push_back(now);
      else if (now.grows())
        samples = {now};
      if (now.is_rough)
        continue;
      const Onset best = zero_of(samples, 3);
      const double step = std::abs(best.value - now.value);
      if (samples.size() >= 3 && samples.back().value == now.value && step < width / 100 &&
          std::abs(best.value - zero_of(samples, 2).value) < 3 * tolerance)
        return best;
      if (std::abs(unstable.value - stable.value) < tolerance || (samples.size() == 2 && step < tolerance))
        return {now.value, unstable.rate.imag()};
    }
    throw RunError(format("the onset lies between %s = %.8g and %.8g, but the search has not settled.", name_.c_str(),
                          stable.value, unstable.value));
  }

  RunSeries& series_;
  const Vector& values_;
  const std::string& name_;
  bool passes_neutral_;
  std::ptrdiff_t n_neutral_ = 0;
  double typical_rate_ = 0;
};

} // namespace

Onset find_onset(RunSeries& series, const Case& settings) {
  return OnsetSearch(series, settings).run();
}

} // namespace emapr
