#include "sample_case.h"

namespace emapr {

TEST(CommandLine, TakesOptionsInAnyOrder) {
  const CommandLine line =
      parse_command_line({"--set", "a/b=1", "my case.prm", "--output=x=1", "--set=c/d=-2", "--overwrite"});
  EXPECT_EQ(line.action, CommandLine::Action::run);
  EXPECT_EQ(line.case_file, "my case.prm");
  EXPECT_EQ(line.output.value(), "x=1");
  EXPECT_EQ(line.settings, (std::vector<std::string>{"a/b=1", "c/d=-2"}));
  EXPECT_TRUE(line.overwrite);

  const CommandLine plain = parse_command_line({"a.prm"});
  EXPECT_FALSE(plain.output || plain.overwrite || plain.resume);
  EXPECT_TRUE(parse_command_line({"--resume", "a.prm"}).resume);
}

TEST(CommandLine, ChoosesTheAction) {
  EXPECT_EQ(parse_command_line({"a.prm", "--validate"}).action, CommandLine::Action::validate);
  EXPECT_EQ(parse_command_line({"--print-parameters"}).action, CommandLine::Action::print_parameters);
  EXPECT_EQ(parse_command_line({"--version"}).action, CommandLine::Action::version);
  EXPECT_EQ(parse_command_line({"--nonsense", "-h"}).action, CommandLine::Action::help);
  for (const char* option :
       {"--output", "--set", "--resume", "--overwrite", "--validate", "--print-parameters", "--version"})
    EXPECT_NE(help_text().find(option), std::string::npos) << option;
}

TEST(CommandLine, RefusesMistakes) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> mistakes{
      {{}, "No case file"},
      {{"--validate"}, "No case file"},
      {{"a.prm", "b.prm"}, "two case files"},
      {{"a.prm", "--ouptut", "x"}, "mean '--output'?"},
      {{"a.prm", "--resume", "--overwrite"}, "Keep only one"},
      {{"a.prm", "--set"}, "needs a value"},
      {{"a.prm", "--output", "--validate"}, "needs a value"},
      {{"a.prm", "--output="}, "needs a value"},
      {{"a.prm", "--output", "x", "--output", "y"}, "twice"}};
  for (const auto& mistake : mistakes)
    expect_refusal([&] { parse_command_line(mistake.first); }, {mistake.second, "--help"});
}

TEST(Settings, OverrideTheFileAndEachOther) {
  const Case result = sample_with({"time/step=1", " Time / Step = 1/8"});
  EXPECT_EQ(result.time.step, 0.125);
  EXPECT_TRUE(result.origins.at("time/step").from_command_line);
  EXPECT_EQ(result.origins.at("time/step").line, 0);
}

TEST(Settings, ReplaceOnlyTheConstantsThatTheyName) {
  const Case result =
      parse_case(replace_all(sample_text, "U = 6", "V = 3, U = 2*V"), "a.prm", {"constants=V=W/2, W=8"});
  EXPECT_EQ(result.physics.body_force({0, 1}, 0)[0], 8);
  EXPECT_EQ(parse_case(result.values_in_force, "a.prm").physics.body_force({0, 1}, 0)[0], 8);
}

TEST(Settings, ChangeAndAddBoundaries) {
  const Case result = sample_with({"boundary conditions/Left,Right/type=slip", "boundary conditions/x=0/type=velocity",
                                   "boundary conditions/x=0/velocity=1/2; y==1"});
  ASSERT_EQ(result.boundary_conditions.size(), 3U);
  EXPECT_EQ(result.boundary_conditions[0].type, BoundaryType::slip);
  EXPECT_EQ(result.boundary_conditions[2].title, "x=0");
  EXPECT_EQ(result.boundary_conditions[2].velocity({0, 1}, 0), Point(0.5, 1));
}

TEST(Settings, AreChecked) {
  expect_setting_refused("time/step", {"section/key=value"});
  expect_setting_refused("time/a/step=1", {"section/key=value"});
  expect_setting_refused("=1", {"section/key=value"});
  expect_setting_refused("step=1", {"--set 'step'", "belongs in the subsection 'time'"});
  expect_setting_refused("solvr/tolerance=1", {"mean 'solver'?"});
  expect_setting_refused("boundary conditions/type=slip", {"subsection of its own"});
}

} // namespace emapr
