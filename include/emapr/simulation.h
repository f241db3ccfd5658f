#pragma once

#include <emapr/output/checkpoints.h>
#include <emapr/output/summary.h>
#include <emapr/time/stepper.h>

namespace emapr {

/// What a run does with the checkpoints in its folder.
enum class Start { refuse_checkpoints, resume, overwrite };

/// One run: case → mesh → space → forms → solver → time steps → statistics and output.
class Simulation {
public:
  /// Checks the case against its mesh and prints the header. Throws an InputError; writes no file.
  Simulation(Case settings, MPI_Comm comm, Log& log, Start start);

  /// Throws the InputError that resuming would, and writes no file.
  void validate();
  /// Throws an InputError only if it may not use the output folder, and a RunError if it does not reach the end.
  void run();

private:
  bool starts_from_other_run() const;
  /// Returns false if there is nothing left to do.
  bool prepare_folder();
  bool prepare_to_resume();
  void step_to_end();

  Case settings_;
  Start start_;
  Log& log_;
  Timings timings_;
  Mesh mesh_;
  Space space_;
  BoundaryConditions boundary_;
  OutputFolder folder_;
  Results results_;
  Checkpoints checkpoints_;
  std::unique_ptr<Stepper> stepper_;
};

} // namespace emapr
