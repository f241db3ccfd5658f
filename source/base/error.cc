#include <emapr/base/error.h>
#include <emapr/base/mpi.h>

namespace emapr {

void agree_on_errors(MPI_Comm comm, const std::function<void()>& work) {
  constexpr char input_tag = 'i';
  constexpr char run_tag = 'r';
  std::string report;
  try {
    work();
  } catch (const InputError& error) {
    report = input_tag + std::string(error.what());
  } catch (const RunError& error) {
    report = run_tag + std::string(error.what());
  }

  const int n_ranks = mpi::size(comm);
  const int first = static_cast<int>(mpi::min(report.empty() ? n_ranks : mpi::rank(comm), comm));
  if (first == n_ranks)
    return;
  mpi::broadcast(report, first, comm);
  if (report.front() == input_tag)
    throw InputError(report.substr(1));
  throw RunError(report.substr(1));
}

} // namespace emapr
