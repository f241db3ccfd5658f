#pragma once

#include <emapr/errors.h>
#include <emapr/input/case.h>
#include <emapr/mesh/building/raw_mesh.h>

namespace emapr {

/// What says which domain a mesh file stands for.
struct MeshIntent {
  /// Without a case, all regions are fluid and no group is named.
  const Case* settings = nullptr;
  MeshRules rules = MeshRules::present;
  /// For a mesh without groups and without a case: whether its sides are told apart.
  bool numbers_sides = false;
  /// The element's, or 1 where cells are straight: see limits::shape_degree.
  int order = 2;
  WallFit fit = {};
};

/// What the rank that read a mesh has to tell of it.
struct MeshReport : Remarks {
  struct Region {
    RegionLabel label;
    RegionType type;
    std::int64_t n_cells = 0;
    /// As in the file.
    double volume = 0;
  };

  /// Solids too.
  std::vector<Region> regions;
  /// What MeshRules::first did otherwise than the present rules would, each as the end of a sentence.
  std::vector<std::string> old_readings;
  /// Of a file that was converted or meshed: the bytes that spare a resumed run that work.
  std::string copy;
};

/// The case does not fit the mesh. Unlike the other refusals of a mesh, its message is whole.
struct CaseMismatch : InputError {
  using InputError::InputError;
};

/// The fluid's cells on MPI_COMM_SELF, with their boundaries, surfaces and pieces, and with indices as ids. Throws a
/// CaseMismatch, or an InputError that continues the sentence "the mesh 'name' ".
Mesh build_mesh(RawMesh raw, const MeshIntent& intent, MeshReport& report);

} // namespace emapr
