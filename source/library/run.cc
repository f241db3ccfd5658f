#include "cell_flow.h"
#include "history.h"
#include "library_call.h"
#include "program_function.h"
#include "same_on_ranks.h"
#include "user_columns.h"

#include <emapr/base/error.h>
#include <emapr/base/interrupt.h>
#include <emapr/base/text.h>
#include <emapr/input/read_case.h>
#include <emapr/output/mode_files.h>
#include <emapr/simulation/constant_changes.h>

namespace emapr {
namespace {

// The program may change its working directory during the run.
Case single_run(CommandLine command, bool has_file, MPI_Comm comm) {
  require_same_on_ranks(command.case_file.string() + '\n' + join(command.settings, "\n") + '\n' +
                            command.output.value_or("\n").string(),
                        "the settings", comm);
  if (command.given.mesh)
    require_same_on_ranks(std::to_string(checksum(*command.given.mesh)), "the arrays of the mesh", comm);
  Case settings;
  if (has_file)
    settings = read_case(command, comm);
  else
    agree_on_errors(comm, [&] { settings = parse_case("", command); });
  if (const std::optional<VariedConstant>& constant = settings.study.constant)
    constant->origin.refuse("a Run is one run. Give each value a Run of its own, or the study to the program.");
  if (std::filesystem::path& folder = settings.output.directory; !folder.empty())
    folder = std::filesystem::absolute(folder);
  return settings;
}

Start start_from(const RunOptions& options, MPI_Comm comm) {
  require_same_on_ranks(format("%d %d", options.resume ? 1 : 0, options.overwrite ? 1 : 0), "'resume' and 'overwrite'",
                        comm);
  if (options.resume && options.overwrite)
    throw InputError("'resume' and 'overwrite' exclude each other. Set one of them.");
  if (options.resume && options.output && options.output->empty())
    throw InputError("a run without an output folder has no checkpoint to resume. Name the folder.");
  return options.resume ? Start::resume : options.overwrite ? Start::overwrite : Start::refuse_checkpoints;
}

/// Each rank holds a block of the flow's cells.
std::shared_ptr<const Checkpoint> checkpoint_for(const Flow& start, MPI_Comm comm) {
  const CellFlow& flow = start.data().now();
  int likeness = MPI_UNEQUAL;
  MPI_Comm_compare(flow.cells->mesh.comm, comm, &likeness);
  if (mpi::any(likeness != MPI_CONGRUENT, comm))
    throw InputError("the flow to start from belongs to other ranks than the run. Give both the same communicator.");
  return flow.store();
}

} // namespace

struct Run::Data {
  Data(const Settings& settings, const RunOptions& options)
      : comm(options.communicator), must_stop(options.must_stop), log(comm.get(), options.screen),
        start(start_from(options, comm.get())),
        simulation(single_run(command_for(settings, options), settings.file_.has_value(), comm.get()), comm.get(), log,
                   start),
        constants(simulation), flow{[this]() -> const CellFlow& { return newest_flow(); }} {}

  CommandLine command_for(const Settings& settings, const RunOptions& options) const {
    CommandLine command;
    command.case_file = settings.file_.value_or("case");
    command.settings = settings.changes_;
    command.output = options.output;
    for (const FieldFunction& function : settings.functions_)
      command.given.functions.emplace(ProgramData::function_word + std::to_string(command.given.functions.size() + 1),
                                      checked_function(function, fault));
    command.given.mesh = settings.mesh_;
    if (settings.start_)
      command.given.start = checkpoint_for(*settings.start_, comm.get());
    return command;
  }

  const CellFlow& newest_flow() {
    const std::shared_ptr<const MeshedSpace>& meshed = simulation.instance()->problem->meshed_space;
    if (cells == nullptr || &cells->mesh != &meshed->mesh)
      cells = std::make_shared<FlowCells>(meshed->mesh, meshed->space.element().basis, meshed);
    return newest ? *newest : newest.emplace(flow_of_state(meshed->space, simulation.state(), cells));
  }

  /// For all that moves the run on.
  void change(const std::function<void()>& work) {
    const LibraryCall call;
    const StopRequests requests(must_stop);
    const auto settle = [&] {
      newest.reset();
      if (!simulation.is_running())
        simulation.release_folder();
    };
    fault->clear();
    newest.reset();
    try {
      work();
    } catch (...) {
      settle();
      throw;
    }
    settle();
  }

  void advance(const Schedule& schedule) {
    if (!simulation.is_running())
      throw std::logic_error("the run has ended, and cannot advance. Ask has_ended() first.");
    change([&] { simulation.advance(schedule); });
  }

  PrivateCommunicator comm;
  std::function<bool()> must_stop;
  /// Of the case's functions, in the present call.
  std::shared_ptr<std::string> fault = std::make_shared<std::string>();
  Log log;
  Start start;
  Simulation simulation;
  ConstantChanges constants;
  History history;
  std::shared_ptr<const FlowCells> cells;
  std::optional<CellFlow> newest;
  Flow::Data flow;
};

Run::Run(const Settings& settings, const RunOptions& options) {
  const LibraryCall call;
  data_ = std::make_unique<Data>(settings, options);
  Results& results = data_->simulation.results();
  results.statistics().add(
      [columns = options.columns](const StatisticSetup& setup) { return make_user_columns(columns, setup.space); });
  results.on_row([&data = *data_](Row row) {
    for (const auto& [name, value] : data.constants.changed())
      row.push_back({"constant_" + name, value});
    append_to_history(row, data.history);
  });
  data_->change([&] { data_->simulation.begin(); });
  if (std::error_code ignored;
      options.resume &&
      mpi::any(std::filesystem::exists(folder() / OutputFolder::statistics, ignored), data_->comm.get()))
    data_->history = read_history(folder(), data_->comm.get(), data_->log);
}

Run::~Run() = default;

bool Run::has_ended() const {
  return !data_->simulation.is_running();
}

// The caller may ask for a row, or for the pressure at any point, after each step.
void Run::advance() {
  const OutputSettings rows_at_every_step{};
  data_->advance({rows_at_every_step, PressureNeed::everywhere});
}

void Run::advance_quickly() {
  data_->advance(data_->simulation.results().schedule());
}

void Run::advance_to_end() {
  while (!has_ended())
    advance_quickly();
}

void Run::set_constant(const std::string& name, double value) {
  set_constants({{name, value}});
}

void Run::set_constants(const std::map<std::string, double>& values) {
  data_->change([&] {
    std::string text;
    for (const auto& [name, value] : values)
      text += name + '=' + exact_text(value) + '\n';
    require_same_on_ranks(text, "the constants", data_->comm.get());
    data_->constants.set(values);
  });
}

std::map<std::string, double> Run::constants() {
  const LibraryCall call;
  return data_->constants.values();
}

void Run::stop() {
  if (!has_ended())
    data_->change([&] { data_->simulation.stop(); });
}

Flow Run::flow() const {
  return Flow(data_->flow);
}

std::map<std::string, double> Run::statistics() const {
  const LibraryCall call;
  data_->fault->clear();
  std::map<std::string, double> values;
  for (const auto& [column, value] : data_->simulation.results().statistics().row(data_->simulation.state()))
    if (value)
      values[column] = *value;
  return values;
}

const History& Run::history() const {
  return data_->history;
}

const std::vector<std::string>& Run::warnings() const {
  return data_->log.warnings();
}

std::filesystem::path Run::folder() const {
  return data_->simulation.settings().output.directory;
}

std::optional<GoalValue> Run::goal() const {
  const Findings* findings = data_->simulation.results().findings();
  if (findings == nullptr || !findings->goal)
    return std::nullopt;
  return GoalValue{*findings->goal, findings->estimate, {findings->derivatives.begin(), findings->derivatives.end()}};
}

std::vector<Eigenmode> Run::modes() const {
  const LibraryCall call;
  Simulation& simulation = data_->simulation;
  const Findings* findings = simulation.results().findings();
  if (findings == nullptr)
    return {};
  Archive archive(simulation.space());
  store_modes(findings->spectrum.modes, *simulation.instance()->problem, archive);
  return modes_of_checkpoint(std::move(archive).release(), data_->comm.get());
}

std::map<std::pair<std::string, std::string>, SparseMatrix> Run::matrices() const {
  const LibraryCall call;
  const BlockOperator* system = data_->simulation.last_system();
  if (system == nullptr)
    throw InputError(
        "the run has no matrices now. They exist after a step, and not after a search for modes or a goal.");
  const BlockMatrix& whole = system->block_matrix();
  const std::vector<std::string>& names = system->block_names();
  std::map<std::pair<std::string, std::string>, SparseMatrix> blocks;
  for (int row = 0; row < whole.n_blocks(); ++row)
    for (int column = 0; column < whole.n_blocks(); ++column) {
      const std::vector<BlockMatrix::Entry> own = whole.entries(row, column);
      require_room_to_gather(3.0 * static_cast<double>(own.size()), "the matrix", data_->comm.get());
      SparseMatrix& block = blocks[{names[row], names[column]}] = {whole.size(row), whole.size(column), {}, {}, {}};
      for (const BlockMatrix::Entry& entry : mpi::concatenate(own, data_->comm.get())) {
        block.rows.push_back(entry.row);
        block.columns.push_back(entry.column);
        block.values.push_back(entry.value);
      }
    }
  return blocks;
}

} // namespace emapr
