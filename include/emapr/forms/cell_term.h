#pragma once

#include <emapr/forms/integrand.h>
#include <emapr/space/cell_points.h>
#include <emapr/space/contraction.h>

namespace emapr {

/// Some quantities at all points of a rule in a batch: each in turn, as [point][component].
class CellSamples {
public:
  CellSamples(std::vector<Quantity> quantities, int dim, int n_points);

  /// How many entries an array of samples needs.
  int size() const { return static_cast<int>(first_.size()) * n_points_; }

  /// Writes the samples of u, with zeros for the fields that it does not hold.
  void evaluate(const CellPoints& points, const CellFields& u, Simd* samples) const;
  /// result(v) += factor ∫ samples · those quantities of v, for the fields that it holds. The samples are used up.
  void test(const CellPoints& points, double factor, Simd* samples, CellFields& result) const;

  /// All numbers at one point.
  template <std::size_t n>
  [[gnu::always_inline]] std::array<Simd, n> at(const Simd* samples, int point) const {
    EMAPR_ASSERT(n == first_.size());
    std::array<Simd, n> numbers;
    for (std::size_t i = 0; i < n; ++i)
      numbers[i] = samples[first_[i] + point * stride_[i]];
    return numbers;
  }

  /// The inverse of `at`.
  template <std::size_t n>
  [[gnu::always_inline]] void set(Simd* samples, int point, const std::array<Simd, n>& numbers) const {
    EMAPR_ASSERT(n == first_.size());
    for (std::size_t i = 0; i < n; ++i)
      samples[first_[i] + point * stride_[i]] = numbers[i];
  }

private:
  std::vector<Quantity> quantities_;
  int dim_, n_points_;
  /// For each number of a point.
  std::vector<int> first_, stride_;
};

/// Where an integrand over the cells is evaluated: at one point in each cell of a batch.
struct CellSite {
  const Space& space;
  int batch;
  /// Of the rule.
  int point;

  /// 1 in the lanes whose cell has a region's tag, and 0 in the others.
  Simd is_in(int region) const {
    Simd mask{};
    for (int lane = 0; lane < space.n_lanes(batch); ++lane)
      mask[lane] = space.mesh().cells[batch * simd_width + lane].region == region ? 1 : 0;
    return mask;
  }
};

/// The integral of an integrand over the cells, straight or curved, by a rule.
template <typename Integrand>
class CellTerm : public Term {
  using Maps = PointMaps<Integrand, Simd>;

public:
  /// The layout must list the members of the integrand's Trial and Test, in their order.
  CellTerm(const Space& space, const Quadrature& rule, const IntegrandLayout& layout, Integrand integrand)
      : Term(layout.signature(!Integrand::is_linear)), space_(space), maps_(std::move(integrand)),
        points_(space.element(), rule), trial_(layout.trial, space.dim(), rule.size()),
        test_(layout.test, space.dim(), rule.size()), trial_samples_(trial_.size()), test_samples_(test_.size()),
        kept_(Integrand::is_linear ? 0 : space.n_batches()), is_stiff_(layout.is_stiff) {}

  void linearize(int batch, const CellFields& a, Tangent tangent) override {
    tangent_ = is_stiff_ ? Tangent::newton : tangent;
    if constexpr (!Integrand::is_linear) {
      kept_[batch].resize(trial_.size());
      points_.reinit(space_.geometry(batch));
      trial_.evaluate(points_, a, kept_[batch].data());
    }
  }

  void add_residual(int batch, double factor, const CellFields& w, CellFields& result) const override {
    integrate(batch, factor, w, result,
              [&](const CellSite& site, const auto& x) { return maps_.residual(site, tangent_, kept(site), x); });
  }

  void add_derivative(int batch, double factor, const CellFields& u, CellFields& result) const override {
    integrate(batch, factor, u, result,
              [&](const CellSite& site, const auto& x) { return maps_.derivative(site, tangent_, kept(site), x); });
  }

  void add_explicit(int batch, double factor, const CellFields& a, CellFields& result) override {
    integrate(batch, factor, a, result,
              [&](const CellSite& site, const auto& x) { return maps_.residual(site, Tangent::picard, x, x); });
  }

  void add_transposed(int batch, double factor, const CellFields& v, CellFields& result) const override {
    points_.reinit(space_.geometry(batch));
    test_.evaluate(points_, v, test_samples_.data());
    for (int q = 0; q < points_.size(); ++q) {
      const CellSite site{space_, batch, q};
      trial_.set(trial_samples_.data(), q,
                 maps_.transposed(site, tangent_, kept(site), test_.at<Maps::n_test>(test_samples_.data(), q)));
    }
    trial_.test(points_, factor, trial_samples_.data(), result);
  }

protected:
  /// The samples of a at a point.
  [[gnu::always_inline]] typename Maps::TrialArray kept(const CellSite& site) const {
    if constexpr (Integrand::is_linear)
      return {};
    EMAPR_ASSERT(!kept_[site.batch].empty());
    return trial_.at<Maps::n_trial>(kept_[site.batch].data(), site.point);
  }

private:
  template <typename AtPoint>
  void integrate(int batch, double factor, const CellFields& u, CellFields& result, const AtPoint& at_point) const {
    points_.reinit(space_.geometry(batch));
    trial_.evaluate(points_, u, trial_samples_.data());
    for (int q = 0; q < points_.size(); ++q)
      test_.set(test_samples_.data(), q,
                at_point(CellSite{space_, batch, q}, trial_.at<Maps::n_trial>(trial_samples_.data(), q)));
    test_.test(points_, factor, test_samples_.data(), result);
  }

  const Space& space_;
  Maps maps_;
  mutable CellPoints points_;
  CellSamples trial_, test_;
  mutable std::vector<Simd> trial_samples_, test_samples_;
  /// The samples of a, for the batches that have been linearized.
  std::vector<std::vector<Simd>> kept_;
  bool is_stiff_;
  Tangent tangent_ = Tangent::picard;
};

/// The CellTerm of the integrand that `make(dimension)` returns, given the dimension as a constant.
template <typename Make>
std::unique_ptr<Term> make_cell_term(const Space& space, const Quadrature& rule, const IntegrandLayout& layout,
                                     const Make& make) {
  std::unique_ptr<Term> term;
  with_dimension(space.dim(), [&](auto dimension) {
    term = std::make_unique<CellTerm<decltype(make(dimension))>>(space, rule, layout, make(dimension));
  });
  return term;
}

} // namespace emapr
