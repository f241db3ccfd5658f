#include "flow_data.h"
#include "private_communicator.h"
#include "same_on_ranks.h"
#include "user_columns.h"

#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/base/threads.h>
#include <emapr/input/read_case.h>
#include <emapr/simulation/simulation.h>

namespace emapr {
namespace {

Case case_from(const std::optional<std::filesystem::path>& file, const std::vector<std::string>& changes,
               MPI_Comm comm) {
  require_same_on_ranks(file.value_or("").string() + '\n' + join(changes, "\n"), "the settings", comm);
  if (file) {
    CommandLine command;
    command.case_file = *file;
    command.settings = changes;
    return read_case(command, comm);
  }
  Case result;
  agree_on_errors(comm, [&] { result = parse_case("", "case", changes); });
  return result;
}

Case single_run(Case settings) {
  if (const std::optional<VariedConstant>& constant = settings.study.constant)
    constant->origin.refuse("a Run is one run. Give each value a Run of its own, or the study to the program.");
  return settings;
}

Start start_from(const RunOptions& options, MPI_Comm comm) {
  require_same_on_ranks(format("%d %d", options.resume ? 1 : 0, options.overwrite ? 1 : 0), "'resume' and 'overwrite'",
                        comm);
  if (options.resume && options.overwrite)
    throw InputError("'resume' and 'overwrite' exclude each other. Set one of them.");
  return options.resume ? Start::resume : options.overwrite ? Start::overwrite : Start::refuse_checkpoints;
}

} // namespace

struct Run::Data {
  Data(const Settings& settings, const RunOptions& options)
      : comm(options.communicator), log(comm.get(), options.screen),
        simulation(single_run(case_from(settings.file_, settings.changes_, comm.get())), comm.get(), log,
                   start_from(options, comm.get())),
        flow{[this]() -> const Space& { return simulation.space(); }, simulation.state(),
             simulation.settings().physics.has_heat()} {}

  PrivateCommunicator comm;
  Log log;
  Simulation simulation;
  Flow::Data flow;
};

Run::Run(const Settings& settings, const RunOptions& options) {
  const OneThread one_thread;
  data_ = std::make_unique<Data>(settings, options);
  data_->simulation.results().statistics().add([columns = options.columns](const StatisticSetup& setup) {
    return make_user_columns(columns, setup.space, setup.settings.physics.has_heat());
  });
  data_->simulation.begin();
}

Run::~Run() = default;

bool Run::has_ended() const {
  return !data_->simulation.is_running();
}

void Run::advance() {
  if (has_ended())
    throw std::logic_error("the run has ended, and cannot advance. Ask has_ended() first.");
  const OneThread one_thread;
  // The caller may ask for a row, or for the pressure at any point, after each step.
  const OutputSettings rows_at_every_step{};
  data_->simulation.advance({rows_at_every_step, PressureNeed::everywhere});
}

void Run::advance_to_end() {
  const OneThread one_thread;
  while (!has_ended())
    data_->simulation.advance(data_->simulation.results().schedule());
}

void Run::stop() {
  if (!has_ended())
    data_->simulation.stop();
}

Flow Run::flow() const {
  return Flow(data_->flow);
}

std::map<std::string, double> Run::statistics() const {
  std::map<std::string, double> values;
  for (const auto& [column, value] : data_->simulation.results().statistics().row(data_->simulation.state()))
    if (value)
      values[column] = *value;
  return values;
}

} // namespace emapr
