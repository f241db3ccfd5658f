#pragma once

#include <emapr/output/summary.h>
#include <emapr/statistics/statistics.h>

namespace emapr {

/// One run: case → mesh → space → forms → solver → time steps → statistics and output.
class Simulation {
public:
  /// Checks the case against its mesh and prints the header. Throws an InputError; writes no file.
  Simulation(Case settings, MPI_Comm comm, Log& log);

  /// Throws an InputError only if it cannot open the output folder, and a RunError if it does not reach the end.
  void run(bool overwrite);

private:
  void step_to_end(const OutputFolder& folder);

  Case settings_;
  Log& log_;
  Timings timings_;
  Mesh mesh_;
  Space space_;
  BoundaryConditions boundary_;
  Statistics statistics_;
  TimeStepper stepper_;
};

} // namespace emapr
