// The part of Results that lets a resumed run continue its files.

#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/input/matching/match_mesh.h>
#include <emapr/output/results.h>
#include <emapr/statistics/surfaces.h>

#include <set>
#include <sstream>

namespace emapr {
namespace {

constexpr const char* column_section = "output/columns";
constexpr const char* probe_section = "output/probes";

/// The first columns of the forces, in their order.
std::vector<std::string> force_columns(const StatisticSetup& setup) {
  const std::vector<BoundaryLabel>& labels = setup.space.mesh().boundaries;
  std::vector<std::string> columns;
  for (const int wall : force_boundaries(setup.settings, labels))
    columns.push_back("force_" + labels[wall].name_or_id() + "_x");
  return columns;
}

} // namespace

void Results::drop_unfit_reactions(Checkpoint& checkpoint) const {
  std::set<std::string> columns;
  std::vector<std::string> forces;
  std::istringstream lines(checkpoint.texts[column_section]);
  for (std::string column; std::getline(lines, column); columns.insert(column))
    if (column.rfind("force_", 0) == 0 && column.back() == 'x')
      forces.push_back(column);
  const bool has_other_forces = forces != force_columns(*setup_);

  SiteNumbers probes = probes_;
  probes.continue_after(checkpoint.numbers[probe_section]);
  bool has_new_site = false;
  for (std::size_t p = 0; p < setup_->settings.output.probes.size(); ++p)
    has_new_site = has_new_site || columns.count(format("probe_%d_p", probes.number(p))) == 0;

  const Mesh& mesh = setup_->space.mesh();
  for (const std::string& name : measured_surface_names(setup_->settings, mesh))
    has_new_site = has_new_site || columns.count("mean_pressure_" + name) == 0;

  const Vector none{static_cast<double>(PressureNeed::none)};
  const Vector watched{static_cast<double>(PressureNeed::watched)};
  for (const std::string name : {"state", "time/midpoint"}) {
    const auto extent = checkpoint.numbers.find(name + "/pressure extent");
    if (extent == checkpoint.numbers.end())
      continue;
    // The averages still need the state's pressure, but the midpoint's is of no use without its forces.
    if ((has_new_site && extent->second == watched) || (has_other_forces && name != "state"))
      extent->second = none;
    if (has_other_forces)
      checkpoint.numbers[name + "/forces"].clear();
  }
}

void Results::persist(Archive& archive, const State& state) {
  probes_.persist(archive, probe_section);
  if (!archive.restores()) {
    std::string columns;
    for (const Entry& entry : model_row(state))
      columns += entry.column + '\n';
    archive.text(column_section, columns);
  }
  archive.number("output/step of row", step_of_row_);
  archive.number("output/step of fields", step_of_fields_);
  lines_.persist(archive, step_of_fields_);
  solution_.persist(archive);
  walls_.persist(archive);
  persist_averages(archive, state);
  if (profiles_)
    profiles_->persist(archive, state);
}

void Results::persist_averages(Archive& archive, const State& state) {
  if (averages_)
    averages_->persist(archive, state);
}

void Results::keep_last_rows(const State& state) {
  step_of_row_ = step_of_fields_ = state.step;
}

void Results::rewind(const State& state, Log& log) {
  const std::vector<Point>& probes = setup_->settings.output.probes;
  if (const std::size_t p = probes_.first_renumbered(); p < probes.size())
    log.warning(format("probe %zu of 'output/probes', at %s, has the columns probe_%d_*, and later ones may differ "
                       "too. In a resumed run each point keeps its number, and a new one takes the next.",
                       p + 1, to_string(probes[p], setup_->space.dim()).c_str(), probes_.number(p)));
  table_.resume(folder_, model_row(state), step_of_row_, step_of_row_, log);
  lines_.rewind(folder_, state, step_of_fields_, log);
  solution_.rewind();
  walls_.rewind();
  folder_.remove_modes();
  if (averages_ && !averages_->means())
    folder_.remove(OutputFolder::averages);
}

void Results::flush(int flushed_step) const {
  std::vector<std::string> names = lines_.names();
  names.push_back(table_.name());
  for (const FieldSeries* series : {&solution_, &walls_})
    for (std::string& name : series->names_after(flushed_step))
      names.push_back(std::move(name));
  folder_.flush(names);
}

} // namespace emapr
