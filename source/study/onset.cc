// Rough searches find a stable and an unstable value. The unstable mode is then followed to its zero, by inverse
// interpolation. Only there does a full search have to show that no other mode grows.
#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/study/onset.h>

namespace emapr {
namespace {

/// One mode at one value. Where a rough search has found none, its growth rate is −∞ and it is like no other.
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

/// A stable and an unstable value, and the samples of the mode that grows at the second.
class Bracket {
public:
  Bracket(const Sample& stable_end, const Sample& unstable_end)
      : stable(stable_end), unstable(unstable_end), first_stable(stable_end),
        width(std::abs(unstable.value - stable.value)), samples{unstable} {
    if (is_like(stable, unstable))
      samples.insert(samples.begin(), stable);
  }

  bool holds(double value) const { return (value - stable.value) * (value - unstable.value) < 0; }
  double towards_stable(double value, double distance) const {
    return value + std::copysign(distance, first_stable.value - unstable.value);
  }
  /// Of the zero of three samples, or infinite.
  double uncertainty() const {
    const double estimate = samples.size() < 3 ? NAN : std::abs(zero_of(samples, 3).value - zero_of(samples, 2).value);
    return std::isnan(estimate) ? std::numeric_limits<double>::infinity() : estimate;
  }

  /// Inside, whatever the samples say.
  Onset next_guess() const {
    for (const std::size_t n : {3, 2})
      if (const Onset zero = zero_of(samples, n); samples.size() >= n && holds(zero.value))
        return zero;
    return {(stable.value + unstable.value) / 2, unstable.rate.imag()};
  }

  /// Whether the samples agree on a zero near this one, which has far more growth or decay than they allow.
  bool is_contradicted_by(const Sample& sample) const {
    const Sample& last = samples.back();
    const double zero = zero_of(samples, 3).value;
    const double allowed = 1.5 * uncertainty() + std::abs(sample.value - zero) + 1e-4 * width;
    return allowed < width / 20 &&
           std::abs(sample.rate.real() * (last.value - zero)) > std::abs(last.rate.real()) * allowed;
  }

  void add(const Sample& sample) {
    // A mode that decays slowly at any value hides the one that is sought.
    if (!sample.grows() && is_like(sample, stable) && std::abs(sample.rate.real() / stable.rate.real() - 1) < 0.3 &&
        uncertainty() > width / 20) {
      hiding_rate_ = 0.7 * std::max(sample.rate.real(), stable.rate.real());
      samples.erase(std::remove_if(samples.begin(), samples.end(), [&](const Sample& one) { return is_hidden(one); }),
                    samples.end());
    }
    if (sample.grows() && !is_like(sample, unstable))
      samples.clear();
    (sample.grows() ? unstable : stable) = sample;
    if (is_like(sample, unstable) && !is_hidden(sample))
      samples.push_back(sample);
  }

  Sample stable, unstable, first_stable;
  double width;
  std::vector<Sample> samples;

private:
  static bool is_like(const Sample& a, const Sample& b) {
    return std::isfinite(a.rate.real()) && std::abs(a.rate.imag() - b.rate.imag()) <= b.rate.imag() / 4;
  }
  bool is_hidden(const Sample& sample) const { return sample.rate.real() < hiding_rate_; }

  double hiding_rate_ = -std::numeric_limits<double>::infinity();
};

class OnsetSearch {
public:
  OnsetSearch(RunSeries& series, const Case& settings, Log& log)
      : series_(series), log_(log), values_(settings.study.values), name_(settings.study.constant.value().name),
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
      // It takes a full search to say that there is no onset. Values may have been added since.
      if (!now.grows() && !before.grows() && now.is_rough && (i + 1 == values_.size() || series_.was_next(now.value)))
        now = leading(series_.go_to(now.value, hint(false)), false);
      if (now.grows() != before.grows())
        return now.grows() ? refine({before, now}) : refine({now, before});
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
    for (std::string suffix; row["growth_rate" + suffix]; suffix = mode_suffix(rates.size()))
      rates.emplace_back(row["growth_rate" + suffix].value_or(0), row["angular_frequency" + suffix].value_or(0));
    if (rates.empty())
      return {row.value, {-std::numeric_limits<double>::infinity(), -1}, true};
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

  /// The mode that a run has followed, unless another grows.
  Sample followed(const StudyRow& row, const Sample& leader) const {
    const Complex rate{row["#followed growth rate"].value_or(leader.rate.real()),
                       row["#followed frequency"].value_or(leader.rate.imag())};
    return leader.grows() && std::abs(leader.rate - rate) > 1e-4 * typical_rate_
               ? leader
               : Sample{leader.value, rate, leader.is_rough};
  }

  // A mesh that lacks the flow's symmetry splits a pitchfork into two branches, whose growth rates avoid zero. Further
  // away on both sides, they are those of the symmetric flow.
  Onset interpolate_across(const Bracket& bracket) {
    const double guess = zero_of(bracket.samples, 3).value;
    std::vector<Sample> far;
    const double distance = bracket.width / 20;
    std::copy_if(bracket.samples.begin(), bracket.samples.end(), std::back_inserter(far),
                 [&](const Sample& sample) { return std::abs(sample.value - guess) > distance; });
    const double value = bracket.towards_stable(guess, distance);
    const std::optional<StudyRow> row = series_.leap_to(value, hint(false, 0));
    if (!row || far.empty() || leading(*row, false).grows())
      fail_to_settle(bracket);
    far.push_back(followed(*row, leading(*row, false)));
    const double zero = zero_of(far, 4).value;
    log_.warning(
        format("the growth rate does not pass through zero: the mesh or the data lack a symmetry of the flow, and "
               "split its branch near the onset. That is interpolated from both sides, to about %.1g.",
               std::abs(zero - guess)));
    return {zero, 0};
  }

  [[noreturn]] void fail_to_settle(const Bracket& bracket) const {
    throw RunError(
        format("the flow is stable at %s = %.8g and unstable at %.8g, but no growth rate passes through zero "
               "between them. The two may lie on different branches.",
               name_.c_str(), bracket.stable.value, bracket.unstable.value));
  }

  /// Another mode has set in earlier, and the rough searches may have missed it at the stable end too.
  Bracket bracket_of_earlier_mode(const Sample& end, const Sample& growing) {
    const Sample stable = end.is_rough ? leading(series_.go_to(end.value, hint(false)), false) : end;
    if (stable.grows())
      refuse(growing);
    return {stable, growing};
  }

  /// Narrows it to the zero of the growth rate.
  Onset refine(Bracket bracket) {
    const double tolerance =
        1e-5 * std::max({bracket.width, std::abs(bracket.stable.value), std::abs(bracket.unstable.value)});
    for (int count = 0; count < 25 && std::abs(bracket.unstable.value - bracket.stable.value) > tolerance / 100;
         ++count) {
      const Onset guess = bracket.next_guess();
      const Sample last = bracket.samples.back();
      const bool is_rough = last.is_rough && (count == 0 || std::abs(guess.value - last.value) > bracket.width / 10);
      const bool oscillates = bracket.unstable.rate.imag() > 0;
      const ModeHint next = hint(is_rough, guess.angular_frequency);
      // Where a real mode is neutral, the Jacobian is singular.
      const double value =
          oscillates ? guess.value : bracket.towards_stable(guess.value, 1e-4 * bracket.width / (1 + count));
      const std::optional<StudyRow> row =
          oscillates || bracket.samples.size() < 3 ? series_.go_to(value, next) : series_.leap_to(value, next);
      if (row && row->is_fold())
        series_.turn_back();
      if (!row || row->is_fold())
        return interpolate_across(bracket);
      const Sample leader = leading(*row, is_rough);
      const Sample now = followed(*row, leader);
      if (now.grows() && std::abs(now.rate.real() - (*row)["#followed growth rate"].value_or(now.rate.real())) > 0) {
        bracket = bracket_of_earlier_mode(bracket.first_stable, now);
        continue;
      }
      if (!oscillates && bracket.is_contradicted_by(now))
        return interpolate_across(bracket);
      bracket.add(now);
      const std::vector<Sample>& samples = bracket.samples;
      const Onset best = zero_of(samples, 3);
      const double step = std::abs(best.value - now.value);
      if (!now.is_rough && samples.size() > 1 && samples.back().value == now.value &&
          (step < tolerance / 5 || (step < bracket.width / 100 && bracket.uncertainty() < tolerance)))
        return best;
    }
    fail_to_settle(bracket);
  }

  RunSeries& series_;
  Log& log_;
  const Vector& values_;
  const std::string& name_;
  bool passes_neutral_;
  std::ptrdiff_t n_neutral_ = 0;
  double typical_rate_ = 0;
};

} // namespace

Onset find_onset(RunSeries& series, const Case& settings, Log& log) {
  return OnsetSearch(series, settings, log).run();
}

} // namespace emapr
