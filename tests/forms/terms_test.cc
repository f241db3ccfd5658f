#include "support/full_problem.h"

#include <set>

namespace emapr {
namespace {

/// x + factor y
FieldVectors plus(FieldVectors x, double factor, const FieldVectors& y) {
  for (std::size_t field = 0; field < x.size(); ++field)
    add_scaled(x[field], factor, y[field]);
  return x;
}

/// One term of a problem, as equations of its own.
class LoneTerm {
public:
  LoneTerm(const Equations& all, const std::shared_ptr<Term>& term)
      : tested_(term->signature.tests), equations_(all.space(), all.closed_pieces(), fields_of(all), {term}) {}

  void linearize(const FieldVectors& a, Tangent tangent) { equations_.linearize(tested_, pointers_to(a), tangent); }
  void evaluate_explicitly(const FieldVectors& a) { equations_.evaluate_explicitly(tested_, pointers_to(a)); }

  /// N(a) + J (w − a), as it is linearized.
  FieldVectors linearized(const FieldVectors& w) const {
    const Residual residual(
        equations_, FieldSet::first(equations_.n_fields()),
        {pointers_to(w), pointers_to(w), FieldWeights(w.size(), {-weight, -weight, -weight, -weight})});
    CellFields functional;
    return sum_over_cells(equations_, [&](int batch, Simd* values) {
      residual.on_batch(batch, functional);
      equations_.collect(batch, functional, values);
    });
  }

  /// N(a)
  FieldVectors value(const FieldVectors& a) {
    linearize(a, Tangent::picard);
    return linearized(a);
  }

  FieldVectors product(const FieldVectors& x, Action action = Action::derivative) const {
    return tangent_product(equations_, {weight, weight, weight, weight}, x, action);
  }

  double dot(const FieldVectors& x, const FieldVectors& y) const {
    double sum = 0;
    for (const FieldId field : FieldSet::first(equations_.n_fields()))
      sum += global_dot(equations_.field(field).layout, x[field], y[field]);
    return sum;
  }
  double norm(const FieldVectors& x) const { return std::sqrt(dot(x, x)); }
  double distance(const FieldVectors& x, const FieldVectors& y) const { return norm(plus(x, -1, y)); }

private:
  /// Not 1, so that a term must heed its factor.
  static constexpr double weight = 1.7;

  static std::vector<FieldInfo> fields_of(const Equations& all) {
    std::vector<FieldInfo> fields;
    for (const FieldId field : FieldSet::first(all.n_fields()))
      fields.push_back(all.field(field));
    return fields;
  }

  FieldId tested_;
  Equations equations_;
};

/// Checks the contract of Term. Returns false if the term, or a derivative that it should have, was zero.
bool check_term(const FullProblem& full, const std::shared_ptr<Term>& term) {
  SCOPED_TRACE(term->signature.name);
  LoneTerm lone(full.problem.equations, term);
  const FieldVectors a = full.random_fields(1), x = full.random_fields(2), y = full.random_fields(3);
  const FieldVectors w = plus(a, 1, x);
  constexpr double h = 1e-6;
  const FieldVectors difference = plus(lone.value(plus(a, h, x)), -1, lone.value(plus(a, -h, x)));
  const FieldVectors at_a = lone.value(a);
  const double size = lone.norm(at_a);

  for (const Tangent tangent : {Tangent::picard, Tangent::newton}) {
    lone.linearize(a, tangent);
    EXPECT_LE(lone.distance(lone.linearized(w), plus(at_a, 1, lone.product(x))), 1e-12 * size)
        << (tangent == Tangent::newton ? "Newton's" : "Picard's") << " residual";
  }

  const FieldVectors image = lone.product(x);
  const double slope = lone.norm(image);
  EXPECT_LE(lone.norm(plus(difference, -2 * h, image)), 1e-8 * 2 * h * slope) << "the derivative";
  EXPECT_NEAR(lone.dot(image, y), lone.dot(x, lone.product(y, Action::transposed)), 1e-13 * slope * lone.norm(y))
      << "the transpose";

  // From another linearization, of which nothing may be left. Only the transport forgets its argument.
  lone.linearize(y, Tangent::newton);
  lone.evaluate_explicitly(a);
  EXPECT_LE(lone.distance(lone.linearized(term->signature.role == Role::transport ? w : a), at_a), 1e-12 * size)
      << "the explicit term";
  return size > 1e-8 && (term->signature.reads.size() == 0 || slope > 1e-8);
}

class Terms : public ForEachElement {
protected:
  /// Every term that the problem has must act, and these must be among them.
  void check_all(const Mesh& mesh, Formulation formulation, std::multiset<std::string> wanted,
                 Material material = Material::plain) const {
    SCOPED_TRACE(to_string(formulation));
    using Type = BoundaryType;
    const FullProblem full(mesh, method_of(GetParam(), formulation),
                           {Type::pressure, Type::outflow, Type::slip, Type::outflow, Type::no_slip, Type::slip},
                           material);
    wanted.insert(
        {full.problem.load->signature.name, "mass", "viscous", "convection", "Coriolis", "stabilization", "backflow"});
    for (const std::string scalar : {"temperature", "salt"})
      wanted.insert({"buoyancy", scalar + " mass", scalar + " diffusion", scalar + " transport", scalar + " load"});
    if (kinetic_pressure(formulation) != 0)
      wanted.insert("kinetic pressure");

    std::multiset<std::string> seen;
    for (const std::shared_ptr<Term>& term : full.problem.equations.terms()) {
      // Guzmán–Neilan has no remainder to damp, and order 1 has no penalty on jumps.
      const bool vanishes = term->signature.name == "stabilization" && GetParam().is_split && order == 1;
      EXPECT_EQ(check_term(full, term), !vanishes) << "whether " << term->signature.name << " acts, and so is tested";
      seen.insert(term->signature.name);
    }
    for (const std::string& name : wanted)
      EXPECT_EQ(seen.count(name), wanted.count(name)) << name;
  }

  const int n = dim == 2 ? 5 : 2;
};
INSTANTIATE_TEST_SUITE_P(, Terms, all_elements_and_split_ones(), testing::PrintToStringParamName());

TEST_P(Terms, HaveTheirDerivativesAndTransposesOnStraightAndCurvedCells) {
  for (const Formulation formulation :
       {Formulation::emapr, Formulation::convective, Formulation::skew, Formulation::emac,
        Formulation::reconstructed_convective, Formulation::reconstructed_rotational}) {
    check_all(tilted_box(dim, n, 7, MPI_COMM_WORLD), formulation, {});
    // Order 1 has no curved cells, but seals the faces of a bent slip wall. The split elements do neither.
    SCOPED_TRACE("curved");
    if (!GetParam().is_split)
      check_all(warped_box(dim, n, 7, MPI_COMM_WORLD, order > 1), formulation, {"slip stress"});
  }
}

// The temperature has two laws, and both fail.
TEST(Laws, KeepNoFaultFromAnEarlierLinearization) {
  using Type = BoundaryType;
  FullProblem full(jittered_box(2, 3, 1, MPI_COMM_WORLD), Discretization(),
                   {Type::pressure, Type::outflow, Type::slip, Type::outflow, Type::no_slip, Type::slip},
                   Material::laws);
  Equations& equations = full.problem.equations;
  const FieldVectors good = full.random_fields(1);
  FieldVectors bad = good;
  scale(bad[1], std::nan(""));
  EXPECT_THROW(equations.linearize(1, pointers_to(bad), Tangent::newton), RunError);
  EXPECT_NO_THROW(equations.linearize(1, pointers_to(good), Tangent::newton));
  EXPECT_THROW(equations.evaluate_explicitly(1, pointers_to(bad)), RunError);
  EXPECT_NO_THROW(equations.evaluate_explicitly(1, pointers_to(good)));
}

TEST_P(Terms, OfMaterialsAndOutletsHaveThemToo) {
  std::multiset<std::string> names{
      "variable viscosity", "open stress",        "Forchheimer drag", "circuits", "temperature variable diffusion",
      "temperature source", "salt stabilization", "salt wall flux"};
  check_all(tilted_box(dim, n, 7, MPI_COMM_WORLD), Formulation::skew, names, Material::steady_laws);
  if (!GetParam().is_split)
    check_all(warped_box(dim, n, 7, MPI_COMM_WORLD, order > 1), Formulation::emapr, names, Material::laws);
  names.insert({"Darcy drag", "variable Darcy drag"});
  check_all(tilted_box(dim, n, 7, MPI_COMM_WORLD), Formulation::emapr, names, Material::porous_laws);
}

} // namespace
} // namespace emapr
