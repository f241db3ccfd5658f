#include <emapr/checkpoint/archive.h>
#include <emapr/input/matching/match_mesh.h>
#include <emapr/mesh/formats/write_gmsh.h>
#include <emapr/output/mode_files.h>
#include <emapr/output/results.h>
#include <emapr/output/vtu_pieces.h>
#include <emapr/output/wall_table.h>

#include <functional>

namespace emapr {
namespace {

SiteNumbers probe_numbers(const std::vector<Point>& probes) {
  Vector sites;
  for (const Point& probe : probes)
    sites.insert(sites.end(), probe.begin(), probe.end());
  return {std::move(sites), 3};
}

} // namespace

Results::Results(const StatisticSetup& setup, const OutputFolder& folder, Timings& timings)
    : setup_(setup), folder_(folder), timings_(timings), statistics_(setup),
      probes_(probe_numbers(setup.settings.output.probes)), lines_(setup.settings, setup.space),
      solution_(folder, OutputFolder::solution), walls_(folder, OutputFolder::walls) {
  const OutputSettings& output = setup.settings.output;
  // It refuses unknown names.
  tabled_walls(setup.settings, setup.space.mesh().boundaries);
  if (output.average_from)
    averages_ = std::make_unique<TimeAverages>(setup, *output.average_from);
  if (output.profile_axis >= 0)
    profiles_.emplace(setup);
}

void Results::use(const StatisticSetup& setup, Statistics statistics, const Transfer& transfer, const State& state) {
  std::unique_ptr<TimeAverages> carried =
      averages_ ? std::make_unique<TimeAverages>(setup, *averages_, transfer, state) : nullptr;
  use(setup, std::move(statistics));
  averages_ = std::move(carried);
}

FieldVectors Results::mean_fields() const {
  std::optional<MeanFlow> mean = averages_ ? averages_->means() : std::nullopt;
  if (!mean)
    return {};
  mean->scalars.insert(mean->scalars.begin(), std::move(mean->velocity));
  return std::move(mean->scalars);
}

void Results::use(const StatisticSetup& setup, Statistics statistics) {
  if (averages_)
    averages_ = std::make_unique<TimeAverages>(setup, *setup.settings.output.average_from);
  setup_.emplace(setup);
  statistics_ = std::move(statistics);
  if (profiles_)
    profiles_->use(setup);
  lines_.use(setup.space);
}

// Crank–Nicolson's pressure needs that of the step before, which a new mesh may take from any cells.
Schedule Results::schedule() const {
  const Case& settings = setup_->settings;
  const PressureNeed need = statistics_.pressure_need();
  const bool may_move = settings.accuracy.adapts() && settings.time.scheme == TimeScheme::crank_nicolson;
  return {settings.output, may_move && need != PressureNeed::none ? PressureNeed::everywhere : need};
}

Row Results::numbered_row(const State& state) {
  constexpr std::string_view prefix = "probe_";
  Row row = statistics_.row(state);
  for (auto& [column, value] : row)
    if (column.rfind(prefix, 0) == 0) {
      std::size_t n_digits = 0;
      const std::size_t place = std::stoul(column.substr(prefix.size()), &n_digits) - 1;
      column.replace(prefix.size(), n_digits, std::to_string(probes_.number(place)));
    }
  return row;
}

const Row& Results::model_row(const State& state) {
  if (model_.empty())
    model_ = numbered_row(state);
  return model_;
}

void Results::write_row(const State& state) {
  if (state.step == std::exchange(step_of_row_, state.step))
    return;
  const Timings::Section section(timings_, "statistics");
  model_ = numbered_row(state);
  if (on_row_)
    on_row_(model_);
  if (!folder_.is_none())
    table_.append(folder_, model_, table_.line(model_));
}

void Results::write_fields(const State& state) {
  if (state.step == std::exchange(step_of_fields_, state.step) || folder_.is_none())
    return;
  const Timings::Section section(timings_, "field files");
  const auto& [settings, space, boundary] = *setup_;
  const std::optional<MeanFlow> mean = averages_ ? averages_->means() : std::nullopt;
  if (settings.output.field_interval) {
    solution_.write(solution_piece(space, state), state.step, state.time);
    if (std::any_of(boundary.conditions().begin(), boundary.conditions().end(),
                    std::mem_fn(&BoundaryCondition::is_wall)))
      walls_.write(walls_piece(*setup_, state, mean), state.step, state.time);
  }
  if (mean)
    write_vtu(averages_piece(space, state, *mean), state.time, folder_, OutputFolder::averages);
  write_wall_table(*setup_, state, mean, folder_);
  if (const std::vector<Row> rows = profiles_ ? profiles_->rows(state) : std::vector<Row>(); !rows.empty())
    TableFile(OutputFolder::profiles).replace(folder_, rows);
  lines_.write(folder_, state, mean);
}

void Results::record(const State& state) {
  const bool is_first = state.step == 0;
  const Span step{state.time, state.step_length};
  if (setup_->settings.time.is_steady()) {
    if (is_first)
      write_row(state);
    return;
  }
  if (averages_) {
    const Timings::Section section(timings_, "statistics");
    averages_->record(state);
    if (profiles_)
      profiles_->record(state);
  }
  if (is_first || schedule().has_row(step))
    write_row(state);
  if (is_first ? setup_->settings.output.field_interval.has_value() : schedule().has_fields(step))
    write_fields(state);
}

void Results::report(Findings findings, const Problem& problem) {
  findings_ = std::move(findings);
  const Timings::Section section(timings_, "field files");
  if (const std::vector<Mode>& modes = findings_->spectrum.modes; !modes.empty() && !folder_.is_none())
    write_modes(modes, problem, setup_->settings.output.field_interval.has_value(), folder_);
}

void Results::finish(const State& state) {
  write_row(state);
  write_fields(state);
  if (!setup_->settings.accuracy.adapts() || folder_.is_none())
    return;
  const Timings::Section section(timings_, "field files");
  folder_.on_first_rank([] {}); // Throws if the folder is lost.
  write_gmsh(setup_->space.mesh(), folder_.path() / OutputFolder::adapted_mesh);
}

} // namespace emapr
