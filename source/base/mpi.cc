#include <emapr/base/assert.h>
#include <emapr/base/interrupt.h>
#include <emapr/base/mpi.h>
#include <emapr/base/mpi_start.h>
#include <emapr/base/threads.h>

#include <numeric>

namespace emapr::mpi {
namespace {

template <typename T>
T reduce(T value, MPI_Datatype type, MPI_Op operation, MPI_Comm comm) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, type, operation, comm);
  return value;
}

std::vector<int> offsets(const std::vector<int>& counts) {
  std::vector<int> result(counts.size());
  std::exclusive_scan(counts.begin(), counts.end(), result.begin(), 0);
  return result;
}

} // namespace

// deal.II's MPI_InitFinalize would also start PETSc, which reads the command line and catches signals.
Session::Session() {
  // MPI's own threads must not take SIGTERM.
  hold_termination(true);
  start(MPI_THREAD_SINGLE);
  hold_termination(false);
  static const OneThread until_exit;
}

Session::~Session() {
  MPI_Finalize();
}

int rank(MPI_Comm comm) {
  int result = 0;
  MPI_Comm_rank(comm, &result);
  return result;
}

int size(MPI_Comm comm) {
  int result = 0;
  MPI_Comm_size(comm, &result);
  return result;
}

double sum(double value, MPI_Comm comm) {
  return reduce(value, MPI_DOUBLE, MPI_SUM, comm);
}
std::int64_t sum(std::int64_t value, MPI_Comm comm) {
  return reduce(value, MPI_INT64_T, MPI_SUM, comm);
}
double max(double value, MPI_Comm comm) {
  return reduce(value, MPI_DOUBLE, MPI_MAX, comm);
}
double min(double value, MPI_Comm comm) {
  return reduce(value, MPI_DOUBLE, MPI_MIN, comm);
}
bool any(bool value, MPI_Comm comm) {
  return reduce(static_cast<int>(value), MPI_INT, MPI_MAX, comm) != 0;
}

void sum_each(std::vector<double>& values, MPI_Comm comm) {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM, comm);
}

std::int64_t sum_before(std::int64_t value, MPI_Comm comm) {
  std::int64_t through_here = 0;
  MPI_Scan(&value, &through_here, 1, MPI_INT64_T, MPI_SUM, comm);
  return through_here - value;
}

void broadcast(std::string& text, int root, MPI_Comm comm) {
  EMAPR_ASSERT(0 <= root && root < size(comm));
  int length = static_cast<int>(text.size());
  MPI_Bcast(&length, 1, MPI_INT, root, comm);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, root, comm);
}

std::vector<int> detail::exchange_counts(const std::vector<int>& counts, MPI_Comm comm) {
  std::vector<int> received(counts.size());
  MPI_Alltoall(counts.data(), 1, MPI_INT, received.data(), 1, MPI_INT, comm);
  return received;
}

void detail::exchange_items(const void* sent, const std::vector<int>& sent_counts, void* received,
                            const std::vector<int>& received_counts, std::size_t item_size, MPI_Comm comm) {
  MPI_Datatype item = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(static_cast<int>(item_size), MPI_BYTE, &item);
  MPI_Type_commit(&item);
  MPI_Alltoallv(sent, sent_counts.data(), offsets(sent_counts).data(), item, received, received_counts.data(),
                offsets(received_counts).data(), item, comm);
  MPI_Type_free(&item);
}

} // namespace emapr::mpi
