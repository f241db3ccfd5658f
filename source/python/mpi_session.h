#pragma once

namespace emapr::python {

/// Returns false if MPI had been started already. Throws a std::logic_error if it has ended.
bool start_mpi();

bool has_mpi_ended();

} // namespace emapr::python
