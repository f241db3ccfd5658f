#include "sample_case.h"

#include <emapr/input/limits.h>

namespace emapr {
namespace {

/// The pattern so many times, with the count in place of '@' and the next count in place of '$'.
std::string repeated(const std::string& pattern, std::size_t times) {
  std::string text;
  for (std::size_t i = 0; i < times; ++i)
    text += replace_all(replace_all(pattern, "@", std::to_string(i)), "$", std::to_string(i + 1));
  return text;
}

Case with_viscosity(const std::string& text) {
  return edited_sample("0.05", text);
}

} // namespace

TEST(Limits, OfTheOutputsThatAdaptiveStepsLandOn) {
  for (const std::string key : {"output/field interval", "output/statistics interval"}) {
    EXPECT_NO_THROW(sample_with({key + "=1e-12"}));
    expect_refusal([&] { sample_with({"time/max cfl=1", key + "=1e-12"}); }, {key, "steps"});
  }
}

TEST(Limits, OfTheCaseFile) {
  const std::string largest = sample_text + std::string(limits::case_bytes - sample_text.size(), '\n');
  EXPECT_EQ(parse_case(largest, "a.prm").time.end, 0.2);
  expect_refusal([&] { parse_case(largest + "\n", "a.prm"); }, {"a.prm", "size of a case is 1 MB"});
}

TEST(Limits, OfNesting) {
  const auto nested = [](std::size_t depth) { return repeated("abs(", depth) + "-2" + repeated(")", depth); };
  EXPECT_EQ(with_viscosity(nested(limits::expression_nesting)).physics.viscosity, 2);
  expect_refusal([&] { with_viscosity(nested(limits::expression_nesting + 1)); }, {"line 8", "nested", "limit of 100"});
}

TEST(Limits, OfTheLengthOfAnExpression) {
  const std::size_t terms = limits::expression_characters / 2 - 1;
  EXPECT_EQ(with_viscosity("10" + repeated(" + 1", terms)).physics.viscosity, 10 + terms);
  expect_refusal([&] { with_viscosity("100" + repeated(" + 1", terms)); }, {"line 8", "too long", "19000"});
}

TEST(Limits, OfConstants) {
  // Each needs the next one, which is the slowest order.
  const auto chain = [](std::size_t length) {
    return edited_sample("U = 6", "U = c0, " + repeated("c@ = c$ + 1, ", length) + "c" + std::to_string(length) + "=0");
  };
  EXPECT_EQ(chain(limits::constants - 2).physics.body_force({0, 1}, 0)[0], limits::constants - 2);
  expect_refusal([&] { chain(limits::constants - 1); }, {"line 1", "limit is 1000 constants"});

  const std::string name(limits::name_characters, 'n');
  EXPECT_EQ(edited_sample("U = 6", name + " = 7, U = " + name).physics.body_force({0, 1}, 0)[0], 7);
  expect_edit_refused("U = 6", name + "n = 7, U = 6", {"limit of 100 characters"});
}

TEST(Limits, OfBoundarySubsections) {
  const auto with_more = [](std::size_t count) {
    return edited_sample("  subsection left",
                         repeated("subsection b@\nset type = slip\nend\n", count) + "subsection left");
  };
  EXPECT_EQ(with_more(limits::titled_subsections - 2).boundary_conditions.size(), limits::titled_subsections);
  expect_refusal([&] { with_more(limits::titled_subsections - 1); }, {"limit is 1000 subsections"});
  expect_edit_refused("left, right", std::string(limits::title_bytes + 1, 'b'), {"line 12", "limit of 20000"});
}

TEST(Limits, OfListsAndFields) {
  expect_edit_refused("4, 3", repeated("4, ", limits::list_entries) + "3", {"line 5", "10000 entries"});
  expect_edit_refused("U*y^2; -x", repeated("x;", 100000) + "x", {"line 9", "100001 components"});
}

TEST(Limits, OfProbesAndLines) {
  EXPECT_EQ(sample_with({"output/probes=" + repeated("@, 0;", limits::probes)}).output.probes.size(), limits::probes);
  expect_setting_refused("output/probes=" + repeated("@, 0;", limits::probes + 1), {"limit is 10000"});
  const std::string most_lines = "output/lines=" + repeated("@, 0, @, 1, 100;", limits::lines);
  EXPECT_EQ(sample_with({most_lines}).output.lines.size(), limits::lines);
  expect_setting_refused(most_lines + "0, 0, 1, 1, 2", {"limit is 10000 lines"});
  expect_setting_refused("output/lines=0, 0, 1, 1, 999999; 0, 0, 1, 1, 2", {"1000000 points"});
}

TEST(Limits, AHugeWordGetsAShortMessage) {
  const std::string word(1000000, 'w');
  for (const char* replaced : {"kinematic viscosity", "physical properties", "no slip", "0.05", "set step"})
    expect_edit_refused(replaced, word, {"www...'"});
}

} // namespace emapr
