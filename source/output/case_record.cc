#include <emapr/output/case_record.h>

#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/input/keys/keys.h>
#include <emapr/input/limits.h>
#include <emapr/input/syntax/statements.h>
#include <emapr/input/text/characters.h>
#include <emapr/input/text/file_bytes.h>
#include <emapr/mesh/adaptation/forest.h>
#include <emapr/output/earlier_run.h>

#include <set>
#include <sstream>

namespace emapr {
namespace {

using Texts = std::map<std::string, std::string>;

constexpr const char* key_section = "case/keys";
constexpr const char* table_section = "case/tables";
constexpr const char* face_section = "case/boundaries";

bool asks_for_values(const std::string& key) {
  return key == "output/probes" || key == "output/lines" || key == "output/forces" || key == "output/surfaces" ||
         key.rfind("stability/", 0) == 0 || key.rfind("accuracy/", 0) == 0;
}

// The mesh is compared with the checkpoint's, and its file may have moved.
bool bears_on_results(const std::string& key) {
  return key != "mesh/file" && key != "mesh/tag files" && key != "output/directory" && key.rfind("checkpoint/", 0) != 0;
}

// A single run may go on for longer, and with other output.
bool is_recorded(const std::string& key) {
  return asks_for_values(key) || (bears_on_results(key) && key != "time/end" && key.rfind("output/", 0) != 0);
}

/// None for a text that is no case.
Texts recorded_keys(const std::string& case_text, bool (*counts)(const std::string&) = is_recorded) {
  Texts values;
  try {
    for (const auto& [value, origin] : read_statements(case_text, OutputFolder::parameters).assignments)
      if (counts(origin.key))
        values[origin.key] = value;
  } catch (const InputError&) {
    return {};
  }
  return values;
}

/// Empty if it cannot be read: the checkpoint is all that a run needs.
std::string earlier_case(const OutputFolder& folder) {
  std::string bytes;
  try {
    if (mpi::rank(folder.comm()) == 0)
      bytes = read_file_bytes(folder.path() / folder.own_name(OutputFolder::parameters), limits::case_bytes, "", {});
  } catch (const InputError&) {
    bytes.clear();
  }
  mpi::broadcast(bytes, 0, folder.comm());
  return bytes;
}

Texts table_checksums(const Case& settings) {
  Texts sums;
  for (const BoundaryCondition& condition : settings.boundary_conditions)
    if (const Waveform& rate = condition.waveform(); !rate.table_file.empty())
      sums[rate.origin.key] = std::to_string(checksum(bytes_of(rate.table.times))) + ' ' +
                              std::to_string(checksum(bytes_of(rate.table.values)));
  return sums;
}

// A sum over the faces is the same on any number of ranks.
Texts boundary_checksums(const Mesh& mesh) {
  std::vector<std::uint64_t> sums(mesh.boundaries.size());
  for (const Cell& cell : mesh.cells)
    for (int face = 0; face <= mesh.dim; ++face)
      if (cell.boundary[face] != Cell::inner_face)
        sums[cell.boundary[face]] += checksum(std::to_string(4 * cell.id + face));
  MPI_Allreduce(MPI_IN_PLACE, sums.data(), static_cast<int>(sums.size()), MPI_UINT64_T, MPI_SUM, mesh.comm);
  Texts result;
  for (std::size_t b = 0; b < sums.size(); ++b)
    result[mesh.boundaries[b].name_or_id()] += std::to_string(mesh.boundaries[b].id) + ' ' + std::to_string(sums[b]);
  return result;
}

/// A line for each name, and one for its value.
void store_texts(Archive& archive, const std::string& section, const Texts& texts) {
  std::string lines;
  for (const auto& [name, value] : texts)
    lines.append(name).append("\n").append(value).append("\n");
  archive.text(section, lines);
}

Texts stored_texts(Archive& archive, const std::string& section) {
  std::string text;
  if (archive.holds(section))
    archive.text(section, text);
  Texts texts;
  std::istringstream lines(text);
  for (std::string name; std::getline(lines, name);)
    std::getline(lines, texts[name]);
  return texts;
}

std::set<std::string> titles_in(const Texts& keys) {
  std::set<std::string> titles;
  for (const auto& [key, value] : keys)
    if (const KeyPath path = KeyPath::parse(key); path.section == boundary_section)
      titles.insert(path.title);
  return titles;
}

void compare_sections(const Texts& earlier, const Texts& keys, CaseChanges& changes) {
  const auto name_extra = [&](const Texts& these, const Texts& others, const std::string& remark) {
    const std::set<std::string> known = titles_in(others);
    for (const std::string& title : titles_in(these))
      if (known.count(title) == 0)
        changes.warnings.push_back("the boundary subsection " + quote(title) + remark);
  };
  name_extra(keys, earlier, " is new: the checkpoint's case had none of that title.");
  name_extra(earlier, keys, " is gone. A resumed run does not remember earlier --set flags.");
}

// A key that only one of them has belongs to a subsection of its own, or to another release.
void compare_keys(const Texts& earlier, const Texts& keys, CaseChanges& changes) {
  for (const auto& [key, value] : keys) {
    const auto was = earlier.find(key);
    if (was == earlier.end() || was->second == value)
      continue;
    changes.may_alter_results = true;
    if (!asks_for_values(key))
      changes.warnings.push_back(quote(key) + " was " + quote(was->second) + ", and is now " + quote(value) +
                                 ". A resumed run does not remember earlier --set flags.");
  }
}

void compare_boundaries(const Texts& earlier, const Texts& boundaries, CaseChanges& changes) {
  std::vector<std::string> names;
  for (const auto& [name, faces] : boundaries)
    if (const auto was = earlier.find(name); was == earlier.end() || was->second != faces)
      names.push_back(quote(name));
  if (!names.empty())
    changes.warnings.push_back("the mesh names its boundaries otherwise than the checkpoint's. These have other faces "
                               "or ids: " +
                               shortened(join(names, ", "), 200) + ".");
}

} // namespace

CaseRecord::CaseRecord(const Case& settings, const Mesh& mesh)
    : settings_(settings), keys_(recorded_keys(settings.values_in_force)), tables_(table_checksums(settings)),
      boundaries_(boundary_checksums(first_mesh(mesh))) {}

void CaseRecord::store(Archive& archive) const {
  // A program may have changed constants since the start.
  Texts keys = recorded_keys(settings_.values_in_force);
  for (const auto& [name, history] : *settings_.given.histories)
    keys["constants"] += ", at last " + name + " = " + exact_text(history->latest());
  store_texts(archive, key_section, keys);
  store_texts(archive, table_section, tables_);
  store_texts(archive, face_section, boundaries_);
}

std::vector<std::string> keys_changed_since(const Case& settings, const OutputFolder& folder) {
  const Texts earlier = recorded_keys(earlier_case(folder), bears_on_results);
  std::vector<std::string> changed;
  for (const auto& [key, value] : recorded_keys(settings.values_in_force, bears_on_results))
    if (const auto was = earlier.find(key); was != earlier.end() && was->second != value)
      changed.push_back(key);
  return changed;
}

CaseChanges CaseRecord::changes_since(Archive& archive, const OutputFolder& folder) const {
  CaseChanges changes;
  const bool has_record = archive.holds(key_section);
  Texts earlier = has_record ? stored_texts(archive, key_section) : recorded_keys(earlier_case(folder));
  if (!earlier.empty() && !keys_.empty())
    compare_sections(earlier, keys_, changes);
  for (const auto& [key, sum] : stored_texts(archive, table_section))
    if (const auto table = tables_.find(key); table != tables_.end()) {
      // A table counts by its rows, and may have moved.
      earlier.erase(key);
      if (table->second != sum)
        changes.warnings.push_back("the table of " + quote(key) + " has other rows than the checkpoint's run read.");
    }
  compare_keys(earlier, keys_, changes);

  // A program's functions cannot be compared.
  bool is_in_doubt = earlier.empty() || keys_.empty() || !settings_.given.functions.empty();
  if (has_record) {
    compare_boundaries(stored_texts(archive, face_section), boundaries_, changes);
  } else {
    // parameters.prm may have been edited to be the case, or replaced by a later start that wrote no checkpoint.
    std::error_code ignored;
    const bool is_the_case =
        std::filesystem::equivalent(settings_.file, folder.path() / folder.own_name(OutputFolder::parameters), ignored);
    is_in_doubt = !steps_when_done(folder) || is_in_doubt || is_the_case || !tables_.empty();
  }
  changes.may_alter_results =
      mpi::any(changes.may_alter_results || is_in_doubt || !changes.warnings.empty(), folder.comm());
  return changes;
}

} // namespace emapr
