#include "sample_case.h"

#include <map>

namespace emapr {
namespace {

using TypesByTitle = std::map<std::string, std::string>;

Case with_conditions(std::vector<std::string> settings, const std::string& text = sample_text) {
  for (std::string& setting : settings)
    setting.insert(0, "boundary conditions/");
  return parse_case(text, "a.prm", settings);
}

TypesByTitle types_in(const Case& input) {
  TypesByTitle types;
  for (const BoundaryCondition& condition : input.boundary_conditions)
    types[condition.title] = to_string(condition.type);
  return types;
}

} // namespace

TEST(Settings, ChangeOneBoundaryOfAGroup) {
  const Case result = with_conditions({"TOP/type=velocity", "top/velocity=U; 0"});
  const TypesByTitle expected{{"left, right", "no slip"}, {"bottom", "slip"}, {"top", "velocity"}};
  EXPECT_EQ(types_in(result), expected);
  EXPECT_EQ(types_in(parse_case(result.values_in_force, "a.prm")), expected);
}

TEST(Settings, ABoundaryKeepsTheOtherKeysOfItsGroup) {
  const Case result =
      with_conditions({"right/velocity=2; 0"}, replace_all(sample_text, "no slip", "velocity\nset velocity = 1; 0"));
  std::map<std::string, double> speeds;
  for (const BoundaryCondition& condition : result.boundary_conditions)
    speeds[condition.title] = condition.velocity({}, 0)[0];
  EXPECT_EQ(speeds, (std::map<std::string, double>{{"left", 1}, {"right", 2}, {"bottom, top", 0}}));
}

TEST(Settings, ABoundaryLeavesTheDefaultWithItsKeys) {
  const std::string text = replace_all(sample_text, "left, right", "Default");
  const Case result =
      with_conditions({"right/velocity=2; 0"}, replace_all(text, "no slip", "velocity\nset velocity = 0"));
  EXPECT_EQ(types_in(result), (TypesByTitle{{"Default", "velocity"}, {"right", "velocity"}, {"bottom, top", "slip"}}));
  EXPECT_EQ(result.boundary_conditions.back().velocity({}, 0), Point(2, 0));
}

TEST(Settings, ANewTypeDropsTheFilesDataThatItDoesNotTake) {
  const std::string text = replace_all(sample_text, "no slip", "pressure\nset pressure = 3");
  EXPECT_EQ(types_in(with_conditions({"right/type=No-Slip"}, text)),
            (TypesByTitle{{"left", "pressure"}, {"right", "no slip"}, {"bottom, top", "slip"}}));
  EXPECT_EQ(with_conditions({"right/type=outflow"}, text).boundary_conditions.back().pressure({}, 0)[0], 3);
  expect_refusal([&] { with_conditions({"right/pressure=1", "right/type=slip"}, text); }, {"takes no pressure"});
}

TEST(Settings, TakeAnyListOfBoundaries) {
  EXPECT_EQ(types_in(with_conditions({"Right,Left/type=slip"})),
            (TypesByTitle{{"left, right", "slip"}, {"bottom, top", "slip"}}));
  EXPECT_EQ(
      types_in(with_conditions({"left, top, lid/type=slip", "bottom/type=no slip"})),
      (TypesByTitle{{"left", "slip"}, {"right", "no slip"}, {"bottom", "no slip"}, {"top", "slip"}, {"lid", "slip"}}));
  expect_setting_refused("boundary conditions/left,/type=slip", {"empty name"});
}

TEST(Settings, TellApartNamesThatDifferInCaseOrHoldACommaInQuotes) {
  const std::string text = replace_all(sample_text, "left, right", "Wall, wall, \"in, out\"");
  EXPECT_EQ(types_in(with_conditions({"wall/type=slip", "\"in, out\"/type=slip"}, text)),
            (TypesByTitle{{"Wall", "no slip"}, {"wall", "slip"}, {"\"in, out\"", "slip"}, {"bottom, top", "slip"}}));
}

} // namespace emapr
