#pragma once

#include <emapr/mesh/building/build_mesh.h>
#include <emapr/time/problem.h>

namespace emapr {

/// A case with its problem, and all that this refers to.
struct Instance {
  /// Collective. Makes the mesh, which for a run that `resumes` is that of its checkpoint. Without a log it has one of
  /// its own, which prints nothing. Throws an InputError.
  Instance(Case own_settings, MPI_Comm comm, Log* shared_log, bool resumes = false);
  /// The same for a case that differs from another's in a constant alone, and has the same unknowns.
  Instance(Case own_settings, const Instance& other, const VariedConstant& constant);

  Case settings;
  Log quiet_log;
  Log& log;
  Timings timings;
  MeshReport mesh_report;
  std::unique_ptr<Problem> problem;
};

} // namespace emapr
