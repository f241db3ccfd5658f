// (2ν ε(u), ε(v)) − ∫_open ν (∇uᵀn)·v − ν₀ (∇u, ∇v), for a viscosity ν that is not one number. The viscous term has the
// typical value ν₀, so the symmetric part stays the same from step to step. It goes beyond the paper.
#include <emapr/base/error.h>
#include <emapr/forms/cell_term.h>
#include <emapr/forms/face_term.h>
#include <emapr/forms/term_list.h>
#include <emapr/forms/viscosity.h>
#include <emapr/space/cell_values.h>

namespace emapr {
namespace {

/// ν at a, with its slopes by the square of the shear rate and by the temperature. Here a Trial is the velocity's
/// gradient, and then any temperature.
template <typename Number>
struct LinearizedLaw {
  Number value{}, by_square{}, by_temperature{};

  template <int dim, std::size_t n>
  [[gnu::always_inline]] Number at(const std::array<Number, n>& /*a*/) const {
    return value;
  }

  template <int dim, std::size_t n>
  [[gnu::always_inline]] Dual<Number> at(const std::array<Dual<Number>, n>& a) const {
    const Number of_shear = by_square * squared_shear_rate<dim>(a).slope;
    if constexpr (n > std::size_t{dim} * dim)
      return {value, of_shear + by_temperature * a.back().slope};
    return {value, of_shear};
  }
};

LinearizedLaw<double> linearized(const Viscosity::Sample& sample, double shear_rate) {
  constexpr double least_shear_rate = 1e-100;
  return {sample.value, shear_rate > least_shear_rate ? sample.by_shear_rate / (2 * shear_rate) : 0,
          sample.by_temperature};
}

/// By batch and point.
using LinearizedLaws = std::vector<std::vector<LinearizedLaw<Simd>>>;

template <int dim, int n_scalars>
struct ViscousStress {
  template <typename T>
  using Trial = std::array<T, std::size_t{dim} * dim + n_scalars>;
  template <typename T>
  using Test = std::array<T, std::size_t{dim} * dim>;
  static constexpr bool is_linear = false;

  template <typename A, typename X>
  [[gnu::always_inline]] Test<X> operator()(const CellSite& site, const Trial<A>& a, const Trial<X>& u) const {
    const A viscosity = (*laws)[site.batch][site.point].template at<dim>(a);
    Test<X> v = twice_strain<dim>(u);
    for (int i = 0; i < dim * dim; ++i)
      v[i] = viscosity * v[i] - typical * u[i];
    return v;
  }

  const LinearizedLaws* laws;
  double typical;
};

/// It evaluates the law once for each linearization, and not in each product.
template <int dim, int n_scalars>
class VariableViscous final : public CellTerm<ViscousStress<dim, n_scalars>> {
  using General = CellTerm<ViscousStress<dim, n_scalars>>;

public:
  VariableViscous(const TermSetup& setup, const Quadrature& rule, const IntegrandLayout& layout)
      : General(setup.space, rule, layout, {&laws_, setup.viscosity}), flow_(setup.space), law_(*setup.viscosity_law),
        sites_(setup.space, rule.points), laws_(setup.space.n_batches()) {}

  void set_time(double t) override { law_.time = t; }

  void linearize(int batch, const CellFields& a, Tangent tangent) override {
    General::linearize(batch, a, tangent);
    sites_.reinit(batch);
    const Simd* positions = sites_.positions();
    const int n_lanes = flow_.n_lanes(batch);
    places_.clear();
    for (int q = 0; q < sites_.n_points(); ++q) {
      const auto trial = General::kept({flow_, batch, q});
      const Simd shear_rate = root_of(squared_shear_rate<dim>(trial));
      for (int lane = 0; lane < n_lanes; ++lane)
        places_.push_back({batch * simd_width + lane, point_of(positions, dim, q, lane), law_.time, shear_rate[lane],
                           n_scalars > 0 ? trial.back()[lane] : 0});
    }
    if (auto fault = law_.evaluate(places_, samples_); fault && !fault_)
      fault_ = std::move(fault);
    laws_[batch].resize(sites_.n_points());
    std::size_t i = 0;
    for (LinearizedLaw<Simd>& law : laws_[batch])
      for (int lane = 0; lane < n_lanes; ++lane, ++i) {
        const LinearizedLaw<double> own = linearized(samples_[i], places_[i].shear_rate);
        law.value[lane] = own.value;
        law.by_square[lane] = own.by_square;
        law.by_temperature[lane] = own.by_temperature;
      }
  }

  void finish_linearization(Tangent /*tangent*/) override {
    agree_on_errors(flow_.comm(), [&] {
      if (const std::optional<std::string> fault = std::exchange(fault_, std::nullopt))
        throw RunError(*fault);
    });
  }

private:
  const Space& flow_;
  Viscosity& law_;
  CellValues sites_;
  LinearizedLaws laws_;
  std::vector<Viscosity::Place> places_;
  std::vector<Viscosity::Sample> samples_;
  std::optional<std::string> fault_;
};

double plain_value(double number) {
  return number;
}

double plain_value(const Dual<double>& number) {
  return number.value;
}

/// It keeps the meaning of `outflow` and `pressure`, so that a developed flow leaves undisturbed.
template <int dim, int n_scalars>
struct OpenStress {
  template <typename T>
  using Trial = std::array<T, std::size_t{dim} * dim + n_scalars>;
  template <typename T>
  using Test = std::array<T, dim>;
  static constexpr bool is_linear = false;

  static bool acts(const FacePoint& /*point*/, const Trial<double>& /*a*/) { return true; }

  template <typename A, typename X>
  Test<X> operator()(const FacePoint& point, const Trial<A>& a, const Trial<X>& u) const {
    const double shear_rate = std::sqrt(plain_value(squared_shear_rate<dim>(a)));
    const Viscosity::Sample sample =
        (*law)({point.cell, point.position, law->time, shear_rate, n_scalars > 0 ? plain_value(a.back()) : 0});
    const A viscosity = linearized(sample, shear_rate).template at<dim>(a);
    Test<X> v{};
    for (int c = 0; c < dim; ++c)
      for (int e = 0; e < dim; ++e)
        v[c] += -point.normal[e] * viscosity * u[c * dim + e];
    return v;
  }

  const Viscosity* law;
};

template <int n_scalars>
void add_stress_terms(const TermSetup& setup, TermList& terms) {
  const Space& space = setup.space;
  const Basis& basis = space.element().basis;
  std::vector trial{gradient_of(Part::whole)};
  if (n_scalars > 0)
    trial.push_back(scalar_value(Viscosity::temperature_field));
  // The part with ν₀ must cancel the viscous term. Only a steady search may freeze the viscosity.
  const Quadrature rule = space.has_curved_batches()
                              ? rule_for_two(space.element())
                              : basis.quadrature(std::max(2 * space.sizes().order + 3, 2 * basis.degree() - 2));
  with_dimension(space.dim(), [&](auto dim) {
    terms.push_back(std::make_shared<VariableViscous<dim, n_scalars>>(
        setup, rule,
        IntegrandLayout{"variable viscosity", Role::source, trial, {gradient_of(Part::whole)}, !setup.is_steady}));
  });
  if (!setup.boundary.is_closed())
    terms.push_back(make_face_term(space, setup.boundary.faces_where(std::mem_fn(&BoundaryCondition::is_open)),
                                   {"open stress", Role::source, trial, {value_of(Part::whole)}, !setup.is_steady},
                                   [&](auto dim) { return OpenStress<dim, n_scalars>{setup.viscosity_law}; }));
}

} // namespace

void add_variable_viscosity(const TermSetup& setup, TermList& terms) {
  if (setup.viscosity_law != nullptr)
    (setup.viscosity_law->depends_on(Variable::temperature) ? add_stress_terms<1> : add_stress_terms<0>)(setup, terms);
}

} // namespace emapr
