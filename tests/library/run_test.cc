#include <emapr/emapr.h>

#include <gtest/gtest.h>

#include <cmath>
#include <fstream>
#include <sstream>

namespace {

constexpr double accuracy = 1e-8;

bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

template <typename Error>
std::string message_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "nothing was thrown";
}

int world_rank() {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

int world_size() {
  int size = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  return size;
}

std::optional<double> pressure_drop(const emapr::Flow& flow) {
  const auto samples = flow.sample({{0.25, 0.4}, {0.75, 0.4}});
  if (!samples[0]->pressure)
    return std::nullopt;
  return *samples[0]->pressure - *samples[1]->pressure;
}

/// u = (1 + t², 0) and p = t(1 − 2x), which Crank–Nicolson solves exactly.
class Library : public testing::Test {
protected:
  Library() {
    options.screen = nullptr;
    options.overwrite = true;
    settings.set("mesh/lower corner", "0, 0").set("mesh/upper corner", "1, 1").set("mesh/subdivisions", "3, 3");
    settings.set("physical properties/kinematic viscosity", 0.1).set("initial conditions/velocity", "1; 0");
    settings.set("boundary conditions/default/type", "velocity");
    settings.set("boundary conditions/default/velocity", "1 + t^2; 0");
    settings.set("time/scheme", "crank-nicolson").set("time/step", 0.125).set("time/end", 1);
    settings.set("solver/tolerance", 1e-12).set("output/field interval", "never").set("output/directory", folder);
  }
  ~Library() override { MPI_Barrier(MPI_COMM_WORLD); }

  std::string file_text(const std::string& name) const {
    std::ostringstream text;
    text << std::ifstream(folder + "/" + name).rdbuf();
    return text.str();
  }

  void expect_refusal(const std::string& message) const {
    EXPECT_PRED2(contains, message_of<emapr::InputError>([&] { const emapr::Run run(settings, options); }), message);
  }

  std::string folder =
      "output-" + std::to_string(world_size()) + "/" + testing::UnitTest::GetInstance()->current_test_info()->name();
  emapr::Settings settings;
  emapr::RunOptions options;
};

TEST_F(Library, EachStepHasItsFieldsAndStatistics) {
  // Even the steps that write nothing.
  emapr::Run run(settings.set("output/statistics interval", 100), options);
  const emapr::Flow flow = run.flow();
  EXPECT_EQ(flow.dimension(), 2);
  EXPECT_FALSE(pressure_drop(flow));
  for (int step = 1; step <= 8; ++step) {
    ASSERT_FALSE(run.has_ended());
    run.advance();
    const double t = 0.125 * step;
    EXPECT_EQ(flow.step(), step);
    EXPECT_EQ(flow.time(), t);
    const auto samples = flow.sample({{0.1, 0.9, 7}, {2, 0.5}});
    EXPECT_NEAR(samples[0].value().velocity[0], 1 + t * t, accuracy);
    EXPECT_FALSE(samples[0]->temperature);
    EXPECT_FALSE(samples[1]);
    EXPECT_NEAR(run.statistics().at("momentum_x"), 1 + t * t, accuracy);
    // The first pressure has no earlier one to extrapolate from.
    EXPECT_NEAR(pressure_drop(flow).value(), step == 1 ? t / 2 : t, accuracy);
  }
  EXPECT_TRUE(run.has_ended());
  EXPECT_TRUE(flow.sample({}).empty());
  EXPECT_THROW(run.advance(), std::logic_error);
  EXPECT_PRED2(contains, file_text("summary.json"), R"("status": "done")");
}

TEST_F(Library, SamplesASteadyFlowWithHeatIn3D) {
  settings.set("mesh/lower corner", "0, 0, 0").set("mesh/upper corner", "1, 1, 1").set("mesh/subdivisions", "2, 2, 2");
  settings.set("initial conditions/velocity", 0).set("boundary conditions/default/velocity", "z; 0; 1");
  settings.set("physical properties/thermal diffusivity", 1).set("boundary conditions/default/temperature", "2*y");
  settings.set("time/scheme", "steady").set("time/step", "").set("time/end", "");
  emapr::Run run(settings.set("solver/nonlinear tolerance", 1e-11), options);
  run.advance_to_end();
  const emapr::Sample sample = run.flow().sample({{0.2, 0.3, 0.7}})[0].value();
  EXPECT_NEAR(sample.velocity[0], 0.7, accuracy);
  EXPECT_NEAR(sample.velocity[2], 1, accuracy);
  EXPECT_NEAR(sample.pressure.value(), 0.5 - 0.2, accuracy);
  EXPECT_NEAR(sample.temperature.value(), 0.6, accuracy);
}

TEST_F(Library, KeysChangeAFile) {
  emapr::Run(settings, options).advance_to_end();
  emapr::Settings again(folder + "/parameters.prm");
  std::ostringstream screen;
  options.screen = &screen;
  emapr::Run run(again.set("time/end", 1.0 / 3), options);
  run.advance_to_end();
  EXPECT_EQ(run.flow().time(), 1.0 / 3);
  EXPECT_EQ(screen.str().empty(), world_rank() > 0);
}

TEST_F(Library, ColumnsGoIntoTheStatistics) {
  std::map<double, std::optional<double>> drops;
  options.columns = {{"drop", [&](const emapr::Flow& flow) { return drops[flow.time()] = pressure_drop(flow); }},
                     {"rank", [](const emapr::Flow&) { return 10 + world_rank(); }}};
  emapr::Run run(settings.set("output/statistics interval", 0.5), options);
  EXPECT_EQ(run.statistics().count("user_drop"), 0U);
  run.advance_to_end();
  EXPECT_EQ(drops.size(), 3U);
  EXPECT_NEAR(drops.at(0.5).value(), 0.5, accuracy);
  EXPECT_NEAR(run.statistics().at("user_drop"), 1, accuracy);
  EXPECT_EQ(run.statistics().at("user_rank"), 10);
  EXPECT_PRED2(contains, file_text("statistics.csv"), ",user_drop,user_rank\n");
  EXPECT_PRED2(contains, file_text("statistics.csv"), ",,10\n");
}

TEST_F(Library, AStoppedRunResumes) {
  options.columns = {{"drop", pressure_drop}};
  {
    emapr::Run run(settings, options);
    run.advance();
    run.stop();
    EXPECT_TRUE(run.has_ended());
    EXPECT_PRED2(contains, file_text("summary.json"), R"("status": "interrupted")");
  }
  options.overwrite = false;
  expect_refusal("holds a checkpoint");
  options.resume = true;
  {
    emapr::Run run(settings, options);
    EXPECT_EQ(run.flow().step(), 1);
    run.advance_to_end();
    EXPECT_NEAR(run.statistics().at("user_drop"), 1, accuracy);
  }
  const emapr::Run finished(settings, options);
  EXPECT_TRUE(finished.has_ended());
  EXPECT_NEAR(finished.flow().sample({{0.5, 0.5}})[0].value().velocity[0], 2, accuracy);
}

TEST_F(Library, AColumnThatFailsOnOneRankEndsTheRunOnAll) {
  options.columns = {{"bad", [](const emapr::Flow& flow) {
                        if (flow.step() == 2 && world_rank() == world_size() - 1)
                          throw std::out_of_range("no such thing");
                        return 0;
                      }}};
  emapr::Run run(settings, options);
  EXPECT_PRED2(contains, message_of<emapr::RunError>([&] { run.advance_to_end(); }), "'bad' failed: no such thing");
  EXPECT_TRUE(run.has_ended());
  EXPECT_EQ(run.flow().step(), 2);
  EXPECT_PRED2(contains, file_text("summary.json"), R"("status": "failed")");
}

TEST_F(Library, RefusesBadInputBeforeItWrites) {
  const auto with_columns = [&](std::vector<emapr::Column> columns, const std::string& message) {
    options.columns = std::move(columns);
    expect_refusal(message);
    options.columns.clear();
  };
  with_columns({{"a,b", pressure_drop}}, "cannot name a column");
  with_columns({{"a", pressure_drop}, {"a", pressure_drop}}, "given twice");
  with_columns({{"a", nullptr}}, "no function");
  options.resume = true;
  expect_refusal("exclude each other");
  options.resume = false;
  settings.set("time/stpe", 1);
  expect_refusal("stpe");
  settings = emapr::Settings("missing.prm");
  expect_refusal("missing.prm");
  settings = {};
  expect_refusal("mesh");
  EXPECT_FALSE(std::filesystem::exists(folder));
}

TEST_F(Library, RefusesBadPoints) {
  const emapr::Run run(settings, options);
  EXPECT_THROW(run.flow().sample({{0.5, std::nan("")}}), emapr::InputError);
}

TEST_F(Library, RefusesRanksThatDisagree) {
  if (world_size() == 1)
    GTEST_SKIP();
  const emapr::Run run(settings, options);
  EXPECT_THROW(run.flow().sample(std::vector<emapr::Position>(world_rank())), emapr::InputError);
  options.columns = {{"c" + std::to_string(world_rank()), pressure_drop}};
  expect_refusal("the columns differ");
  options.columns.clear();
  settings.set("time/end", 1 + world_rank());
  expect_refusal("the settings differ");
}

TEST_F(Library, TakesArraysAndFunctionsAndWritesNothing) {
  const auto stream = [](const emapr::Array<double>& points, double t) {
    emapr::Array<double> values{2, std::vector<double>(points.values.size())};
    for (std::size_t p = 0; p < points.n_rows(); ++p)
      values(p, 0) = 1 + t * t;
    return values;
  };
  settings.set_mesh({{2, {0, 0, 2, 0, 2, 1, 0, 1}}, {3, {0, 1, 2, 0, 2, 3}}, {{"floor", {2, {0, 1}}}}, {}});
  settings.set("mesh/refinements", 1).set("boundary conditions/default/velocity", stream);
  options.output = "";
  emapr::Run run(settings, options);
  run.advance_to_end();
  EXPECT_NEAR(run.history().at("momentum_x").back(), 4, accuracy);
  EXPECT_EQ(run.flow().mesh().boundaries.at("floor").n_rows(), 2);
  const emapr::Arrays centres = run.flow().in_cells({2, {1.0 / 3, 1.0 / 3}});
  ASSERT_EQ(centres.at("points").n_rows(), 8);
  for (std::size_t cell = 0; cell < 8; ++cell)
    EXPECT_NEAR(centres.at("pressure")(cell, 0), 2 - 2 * centres.at("points")(cell, 0), accuracy);
  EXPECT_FALSE(std::filesystem::exists(folder));
}

TEST_F(Library, ChangesAConstantAndReadsItsFolderBack) {
  settings.set("constants", "U = 1")
      .set("boundary conditions/default/velocity", "U; 0")
      .set("checkpoint/at end", "true");
  std::optional<emapr::Flow> before;
  {
    emapr::Run run(settings, options);
    run.advance();
    before = run.flow().copy();
    run.set_constant("U", 3);
    run.advance_to_end();
  }
  const emapr::Array<double> middle{2, {0.5, 0.5}};
  EXPECT_NEAR(before->at_points(middle).at("velocity")(0, 0), 1, accuracy);
  const emapr::SavedRun saved(folder);
  EXPECT_EQ(saved.flow().time(), 1);
  EXPECT_NEAR(saved.history().at("momentum_x").back(), 3, accuracy);
  options.output = "";
  const emapr::Run next(settings.set("constants", "U = 3").start_from(saved.flow()), options);
  EXPECT_NEAR(next.flow().at_points(middle).at("velocity")(0, 1), saved.flow().at_points(middle).at("velocity")(0, 1),
              accuracy);
}

TEST_F(Library, StopsWhenOneRankAsks) {
  int n_questions = 0;
  options.must_stop = [&] { return world_rank() == world_size() - 1 && ++n_questions > 2; };
  emapr::Run run(settings, options);
  EXPECT_TRUE(contains(message_of<emapr::RunError>([&] { run.advance_to_end(); }), "--resume continues after step 2"));
}

TEST_F(Library, GroupsOfRanksRunSideBySide) {
  const int group = world_rank() == 0 ? 1 : 2;
  MPI_Comm_split(MPI_COMM_WORLD, group, 0, &options.communicator);
  {
    emapr::Run run(settings.set("time/end", group).set("output/directory", folder + std::to_string(group)), options);
    run.advance_to_end();
    EXPECT_NEAR(run.statistics().at("momentum_x"), 1 + group * group, accuracy);
  }
  MPI_Comm_free(&options.communicator);
}

TEST_F(Library, ErrorsOfMpiAreFatalWhateverTheCallersCommunicatorDoes) {
  MPI_Comm_dup(MPI_COMM_WORLD, &options.communicator);
  MPI_Comm_set_errhandler(options.communicator, MPI_ERRORS_RETURN);
  // An attribute goes to each copy of the communicator, and sees it when it is freed.
  const auto record = [](MPI_Comm copy, int /*key*/, void* are_fatal, void* /*state*/) {
    MPI_Errhandler handler = MPI_ERRHANDLER_NULL;
    MPI_Comm_get_errhandler(copy, &handler);
    static_cast<std::vector<bool>*>(are_fatal)->push_back(handler == MPI_ERRORS_ARE_FATAL);
    return MPI_Errhandler_free(&handler);
  };
  std::vector<bool> are_fatal;
  int key = 0;
  MPI_Comm_create_keyval(MPI_COMM_DUP_FN, record, &key, nullptr);
  MPI_Comm_set_attr(options.communicator, key, &are_fatal);
  emapr::Run(settings, options).advance();
  EXPECT_FALSE(are_fatal.empty());
  EXPECT_EQ(are_fatal, std::vector<bool>(are_fatal.size(), true));
  MPI_Comm_free(&options.communicator);
  MPI_Comm_free_keyval(&key);
}

} // namespace
