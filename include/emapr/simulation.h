#pragma once

#include <emapr/output/results.h>
#include <emapr/output/summary.h>
#include <emapr/time/stepper.h>

namespace emapr {

/// One run: case → mesh → space → forms → solver → time steps → statistics and output.
class Simulation {
public:
  /// Checks the case against its mesh and prints the header. Throws an InputError; writes no file.
  Simulation(Case settings, MPI_Comm comm, Log& log);

  /// Throws an InputError only if it cannot open the output folder, and a RunError if it does not reach the end.
  void run(bool overwrite);

private:
  void step_to_end();

  Case settings_;
  Log& log_;
  Timings timings_;
  Mesh mesh_;
  Space space_;
  BoundaryConditions boundary_;
  OutputFolder folder_;
  Results results_;
  std::unique_ptr<Stepper> stepper_;
};

} // namespace emapr
