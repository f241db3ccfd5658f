#include "sample_case.h"

#include <emapr/input/expressions/constants.h>
#include <emapr/input/expressions/expression_functions.h>
#include <emapr/input/expressions/formula_calculus.h>

#include <cmath>

namespace emapr {
namespace {

Expression expression_of(const std::string& text) {
  return {text, {{"Re", 20}, {"speed", 3}}, {"a.prm", 7, false, "s/k"}};
}

double value_of(const std::string& text) {
  return expression_of(text)({2, 3, 5}, 7);
}

void expect_expression_refused(const std::string& text, const std::string& phrase) {
  expect_refusal([&] { expression_of(text); }, {"a.prm, line 7, 's/k': ", phrase});
}

} // namespace

TEST(Origin, NamesWhatItKnows) {
  EXPECT_EQ((Origin{"a.prm", 12, false, "time/step"}.message("why")), "a.prm, line 12, 'time/step': why");
  EXPECT_EQ((Origin{"a.prm", 0, true, "time/step"}.message("why")), "a.prm, --set 'time/step': why");
  EXPECT_EQ((Origin{"a.prm", 0, false, ""}.message("why")), "a.prm: why");
  EXPECT_EQ(Origin().message("why"), "why");
}

TEST(Expression, FollowsTheRulesOfArithmetic) {
  const std::vector<std::pair<std::string, double>> examples{{"x + 10*y + 100*z + 1000*t", 7532},
                                                             {"Re/speed", 20.0 / 3},
                                                             {"-x^2", -4},
                                                             {"x**y**2", 512},
                                                             {"x^-1", 0.5},
                                                             {"1e-3 + 2.E+1 + .5", 20.501},
                                                             {"y - -x", 5},
                                                             {"+x*-y", -6},
                                                             {"pi", M_PI},
                                                             {"if(x < y, 1, 1/0)", 1},
                                                             {"if(x >= y, 1, if(z == 5, 2, 3))", 2},
                                                             {"x < y && y < z", 1},
                                                             {"x > y | y > z", 0},
                                                             {"(x < y) & (y != z)", 1},
                                                             {"x < y ? 4 : 5", 4},
                                                             {"2 × π − x² · 10⁻¹", 2 * M_PI - 0.4},
                                                             {"x¹⁰", 1024}};
  for (const auto& [text, expected] : examples)
    EXPECT_DOUBLE_EQ(value_of(text), expected) << text;
}

TEST(Expression, HasTheUsualFunctions) {
  const std::vector<std::pair<std::string, double>> examples{{"log(x)", std::log(2)},
                                                             {"log10(1000)", 3},
                                                             {"sin (x)", std::sin(2)},
                                                             {"pow(x, y)", 8},
                                                             {"floor(-y/x)", -2},
                                                             {"ceil(y/x)", 2},
                                                             {"int(z/y)", 2},
                                                             {"erf(x)", std::erf(2)},
                                                             {"erfc(x)", std::erfc(2)},
                                                             {"cot(x)", 1 / std::tan(2)},
                                                             {"sec(x)", 1 / std::cos(2)},
                                                             {"csc(x)", 1 / std::sin(2)},
                                                             {"atan2(y, x)", std::atan2(3, 2)},
                                                             {"max(x, z, y)", 5}};
  for (const auto& [text, expected] : examples)
    EXPECT_DOUBLE_EQ(value_of(text), expected) << text;
}

TEST(Expression, TakesAnyNumberButZeroForTrue) {
  // Parts without a variable are folded as they are read.
  for (const std::string a : {"0.5", "-1e-300", "1e300", "Re/40", "x/4", "(1 < 2)/2", "(1 ? 0.5 : 1 < 2)", "x^0/2",
                              "sin(1 < 2)", "((0.5))", "max(0.5, 2 < 1)"})
    for (const char* pattern : {"A && 1", "1 && A", "A || 0", "0 || A", "0 && 0 || A && A", "if(A, 1, 0)", "A ? 1 : 0",
                                "if(A && A, 1, 0)", "A && 1 ? 1 : 0", "0 ? 0 : A || 0", "1 - (A && 0)"})
      EXPECT_EQ(value_of(replace_all(pattern, "A", a)), 1) << pattern << " with " << a;
  expect_expression_refused("x &&", "ends too early");
}

TEST(Expression, HasFunctionsThatHoldOverTheirWholeRange) {
  const std::vector<std::pair<std::string, double>> examples{
      {"asinh(-1e8)", -std::log(2e8)},   {"asinh(1e-20)", 1e-20},
      {"asinh(1e200)", std::log(2e200)}, {"acosh(1e200)", std::log(2e200)},
      {"atanh(1e-20)", 1e-20},           {"log2(2^29) == 29", 1},
      {"rint(0.49999999999999994)", 0},  {"rint(2.5) + 10*rint(-2.5)", -17},
      {"sign(-x) + abs(-y)", 2},         {"sum(x, y) + avg(x, y) + min(y, x)", 9.5}};
  for (const auto& [text, expected] : examples)
    EXPECT_DOUBLE_EQ(value_of(text), expected) << text;
  expect_expression_refused("min()", "arguments");
  expect_expression_refused("rnd()", "unknown function");
}

TEST(Expression, KnowsWhatItDependsOn) {
  EXPECT_TRUE(expression_of("sin(t)").depends_on_time());
  EXPECT_FALSE(expression_of("tan(x)").depends_on_time());
  EXPECT_TRUE(expression_of("Re - 20").is_zero());
  EXPECT_FALSE(expression_of("x").is_zero());
  EXPECT_FALSE(expression_of("1").is_zero());
}

TEST(Expression, MayBeSingularAtAPoint) {
  EXPECT_TRUE(std::isinf(expression_of("1/x")({0, 0}, 0)));
}

TEST(Expression, RefusesMistakes) {
  expect_expression_refused("x = 1", "assignment");
  expect_expression_refused("if(x = 1, 2, 3)", "'=='");
  expect_expression_refused("0,05", "decimal comma");
  expect_expression_refused("2*(0,5 + x)", "decimal comma");
  expect_expression_refused("sin(0,5)", "decimal comma");
  expect_expression_refused("2*sped", "Did you mean 'speed'?");
  expect_expression_refused("re", "Did you mean 'Re'?");
  expect_expression_refused("sqr(x)", "Did you mean 'sqrt'?");
  expect_expression_refused("sin x", "is a function");
  expect_expression_refused("2x", "operator is missing");
  expect_expression_refused("1 000", "operator is missing");
  expect_expression_refused("(x + 1", "not closed");
  expect_expression_refused("x + 1)", "has no '('");
  expect_expression_refused("x +", "ends too early");
  expect_expression_refused("x * / y", "operators");
  expect_expression_refused("pow(x)", "too few");
  expect_expression_refused("0 < x < 1", "chained");
  expect_expression_refused("ν", "'ν'");
  expect_expression_refused("1/0", "not finite");
  expect_expression_refused("sqrt(-1)", "not finite");
  expect_expression_refused("1e999", "1e999");
  expect_expression_refused("1.2.3", "1.2.3");
  expect_expression_refused(" ", "empty");
  expect_expression_refused(std::string(20000, '(') + "1" + std::string(20000, ')'), "too long");
}

TEST(Formula, HasTheDerivativesThatDifferencesGive) {
  std::vector<std::string> texts{"x^y",
                                 "y^x",
                                 "x^2.5/(1 + x)",
                                 "atan2(x, y) + 2*atan2(y, x)",
                                 "max(x^2, y, 0.1)",
                                 "min(x^2, y)",
                                 "x < y ? x^3 : -x",
                                 "avg(x, 3*x)"};
  for (const UnaryFunction& function : unary_functions())
    texts.push_back(function.name + std::string(function.name == std::string("acosh") ? "(5*x)" : "(0.9*x)"));
  for (const std::string& text : texts) {
    const Expression expression = expression_of(text);
    FormulaGraph graph;
    const Formula slope = derivative({&graph, expression.copy_into(graph)}, Variable::x);
    constexpr double h = 1e-6;
    EXPECT_NEAR(Expression(graph, slope.node)({0.4, 0.7}, 0),
                (expression({0.4 + h, 0.7}, 0) - expression({0.4 - h, 0.7}, 0)) / (2 * h), 1e-8)
        << text;
  }
}

TEST(Formula, HasEachEqualPartOnce) {
  FormulaGraph graph;
  const FormulaGraph::Node root = expression_of("sin(x*y) + sin(y*x)*sin(x*y)").copy_into(graph);
  EXPECT_EQ(graph.parts_of({root}).size(), 6);
}

TEST(Formula, SeparatesTimeWhereOnlyArithmeticJoinsIt) {
  const Expression expression = expression_of("(x*cos(t) - y)*sin(x)*cos(t)/(2*exp(t)) - 3*cos(t)*y/exp(t) + z");
  FormulaGraph graph;
  const std::optional<Formula> sum = with_time_separated({&graph, expression.copy_into(graph)}, 3);
  ASSERT_TRUE(sum);
  const FormulaGraph::Node node = sum.value_or(Formula{}).node;
  EXPECT_NEAR(Expression(graph, node)({2, 3, 5}, 0.7), expression({2, 3, 5}, 0.7), 1e-14);
  EXPECT_EQ(graph.largest_parts_in(position_variables, {node}).size(), 3);
  EXPECT_FALSE(with_time_separated({&graph, expression.copy_into(graph)}, 2));
  EXPECT_FALSE(with_time_separated({&graph, expression_of("(x - 1000*t)^8").copy_into(graph)}, 16));
  EXPECT_FALSE(with_time_separated({&graph, expression_of("sin(x - t)").copy_into(graph)}, 9));
}

TEST(Functions, UseTheConstantsAndThoseBeforeThem) {
  const Constants constants{{"a", 2}};
  const Definitions functions = read_functions("r = max(x, y)*a, s = r + t", constants, {});
  EXPECT_EQ(Expression("s*r", constants, {}, functions)({1, 3}, 1), 42);
  expect_refusal([&] { read_functions("s = r, r = x", constants, {}); }, {"unknown symbol 'r'"});
  expect_refusal([&] { read_functions("a = x", constants, {}); }, {"is a constant too"});
  expect_refusal([&] { read_functions("sin = x", constants, {}); }, {"built in"});
  expect_refusal([&] { evaluate_number("2*r", constants, {}, functions); }, {"cannot depend on 'r'"});
}

TEST(Field, FillsMissingComponentsWithZero) {
  const Field field{{expression_of("x*t"), expression_of("0")}, {}};
  EXPECT_EQ(field({2, 3, 4}, 5), Point(10, 0, 0));
  EXPECT_TRUE(field.depends_on_time());
  EXPECT_FALSE(field.is_zero());
  EXPECT_TRUE(Field().is_zero());
  EXPECT_EQ(Field()({1, 1, 1}, 1), Point());
}

} // namespace emapr
