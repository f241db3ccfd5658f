#pragma once

#include <emapr/input/case.h>
#include <emapr/mesh/mesh.h>
#include <emapr/output/folder.h>

#include <map>

namespace emapr {

class Archive;

/// How a case differs from the one that wrote a checkpoint. It is the same on every rank.
struct CaseChanges {
  /// A sentence for each change, but for those of the end and the output.
  std::vector<std::string> warnings;
  /// Also true for other probes, lines or forces, and if an older checkpoint leaves it in doubt.
  bool may_alter_results = false;
};

/// What a checkpoint keeps of its case: the keys, and checksums of the tables and of each boundary's faces.
class CaseRecord {
public:
  /// Collective, as are the others.
  CaseRecord(const Case& settings, const Mesh& mesh);

  /// Adds the record to a checkpoint that is being written.
  void store(Archive& archive) const;
  /// For a checkpoint without a record, it compares with the folder's parameters.prm.
  CaseChanges changes_since(Archive& archive, const OutputFolder& folder) const;

private:
  const Case& settings_;
  std::map<std::string, std::string> keys_, tables_, boundaries_;
};

/// Collective. Those that bear on the results, and have other values in the folder's parameters.prm.
std::vector<std::string> keys_changed_since(const Case& settings, const OutputFolder& folder);

} // namespace emapr
