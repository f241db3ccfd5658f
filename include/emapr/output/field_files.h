#pragma once

#include <emapr/output/vtu_file.h>

namespace emapr {

class Archive;

/// NAME.pvd, and a VTU file for each time.
class FieldSeries {
public:
  FieldSeries(const OutputFolder& folder, std::string name) : folder_(folder), name_(std::move(name)) {}

  /// Collective. Writes a step's VTU file, and then lists it.
  void write(const VtuPiece& piece, int step, double time);

  /// Saves or restores the list of steps and times.
  void persist(Archive& archive);
  /// Removes the files of later steps than a restored series lists.
  void rewind();
  /// Of the VTU files.
  std::vector<std::string> names_after(int step) const;

private:
  std::string list_entry(std::size_t index) const;
  void write_list();

  const OutputFolder& folder_;
  std::string name_;
  Vector steps_, times_;
  /// The entries for which the list on the disk has room, and its size.
  std::size_t capacity_ = 0, list_size_ = 0;
};

} // namespace emapr
