#pragma once

#include <mpi.h>

#include <string>

namespace emapr {

/// The most bytes that this process has held in memory.
double peak_memory();

/// The bytes that all ranks together may use, within the caps of the machines, their cgroups and ulimit.
double available_memory(MPI_Comm comm);

/// "1.5 GB"
std::string bytes_to_string(double bytes);

} // namespace emapr
