#include <emapr/output/field_files.h>

#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/input/text/characters.h>

namespace emapr {
namespace {

// NAME.pvd has blank lines for the entries to come. Filling one leaves the file's size alone and stays within one
// sector of the disk, so the XML is whole for a reader, and after a kill or on a full disk.
constexpr std::size_t slot_bytes = 128;

std::string list_slot(std::string text) {
  text.resize(slot_bytes - 1, ' ');
  return text + '\n';
}

} // namespace

void FieldSeries::write(const VtuPiece& piece, int step, double time) {
  write_vtu(piece, time, folder_, OutputFolder::field_file(name_, step));
  steps_.push_back(step);
  times_.push_back(time);
  const std::size_t n = steps_.size();
  const auto fill_slot = [&](const std::string& text) {
    return folder_.overwrite(name_ + ".pvd", list_size_, n * slot_bytes, text);
  };
  // A reader may see half of a write. Without its '<', any part of the entry is plain text, so that comes last.
  const std::string entry = list_entry(n - 1);
  if (n > capacity_ || !fill_slot(replace_all(entry, "<", " ")) || !fill_slot(entry))
    write_list();
}

void FieldSeries::persist(Archive& archive) {
  archive.numbers("output/" + name_ + " steps", steps_);
  archive.numbers("output/" + name_ + " times", times_);
  if (steps_.size() != times_.size())
    throw DamagedCheckpoint("its list of field files is broken");
}

void FieldSeries::rewind() {
  if (steps_.empty())
    folder_.remove(name_ + ".pvd");
  else
    write_list();
  folder_.remove_numbered([&](int step) { return OutputFolder::field_file(name_, step); },
                          [&](int step) { return steps_.empty() || step > steps_.back(); });
}

std::vector<std::string> FieldSeries::names_after(int step) const {
  std::vector<std::string> names;
  for (auto later = steps_.rbegin(); later != steps_.rend() && *later > step; ++later)
    names.push_back(OutputFolder::field_file(name_, static_cast<int>(*later)));
  return names;
}

// Twelve digits hide the round-off of a sum of steps, but may not tell two times apart.
std::string FieldSeries::list_entry(std::size_t index) const {
  const double time = times_[index];
  const bool is_close = index > 0 && time - times_[index - 1] < 1e-8 * time;
  return list_slot(format(R"(    <DataSet timestep="%s" part="0" file="%s"/>)",
                          (is_close ? exact_text(time) : format("%.12g", time)).c_str(),
                          OutputFolder::field_file(name_, static_cast<int>(steps_[index])).c_str()));
}

// The room doubles, so all rewriting together costs no more than twice the last.
void FieldSeries::write_list() {
  const std::size_t capacity = 2 * steps_.size();
  std::string text =
      list_slot("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>");
  for (std::size_t i = 0; i < capacity; ++i)
    text += i < steps_.size() ? list_entry(i) : list_slot("");
  text += "  </Collection>\n</VTKFile>\n";
  folder_.replace(name_ + ".pvd", text);
  capacity_ = capacity;
  list_size_ = text.size();
}

} // namespace emapr
