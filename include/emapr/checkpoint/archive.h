#pragma once

#include <emapr/checkpoint/format.h>
#include <emapr/mesh/parallel/cell_blocks.h>
#include <emapr/space/scalar_space.h>

namespace emapr {

/// Copies variables into a checkpoint, or back out of one. So a class lists its state once, in a function `persist`.
/// All ranks make the same calls. A section that is missing or malformed is a DamagedCheckpoint.
class Archive {
public:
  /// To save. It begins with the mesh.
  explicit Archive(const Space& space);
  /// To restore. The checkpoint must have no difference_from the space.
  Archive(const Space& space, Checkpoint checkpoint);

  bool restores() const { return restores_; }
  /// Whether there is a section of this name. An older checkpoint may lack one.
  bool holds(const std::string& name) const { return checkpoint_.holds(name); }
  /// All that was saved, for write_checkpoint.
  Checkpoint release() && { return std::move(checkpoint_); }

  // These are the same on every rank.

  void text(const std::string& name, std::string& value);
  void numbers(const std::string& name, Vector& values);
  void number(const std::string& name, double& value);
  /// A count, a bool or an enumerator.
  template <typename T>
  void number(const std::string& name, T& value) {
    value = static_cast<T>(whole_number(name, static_cast<double>(value)));
  }

  /// The same for a section that older checkpoints lack. Then the value stays as it is.
  template <typename T>
  void optional_number(const std::string& name, T& value) {
    if (!restores_ || holds(name))
      number(name, value);
  }
  void optional_numbers(const std::string& name, Vector& values) {
    if (!restores_ || holds(name))
      numbers(name, values);
  }

  // These may be empty, on all ranks alike.

  /// `width` values for each of this rank's cells.
  void cells(const std::string& name, Vector& values, int width);
  /// A vector in the layout of Space, or in that of a ScalarSpace.
  void unknowns(const std::string& name, Vector& vector);
  void unknowns(const std::string& name, const ScalarSpace& space, Vector& vector);

private:
  std::int64_t whole_number(const std::string& name, double value);

  const Space& space_;
  CellBlocks blocks_;
  bool restores_;
  Checkpoint checkpoint_;
};

} // namespace emapr
