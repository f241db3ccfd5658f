#pragma once

#include <emapr/algebra/sparse_rows.h>

#include <dmumps_c.h>
#include <mpi.h>

#include <string>

namespace emapr {

/// The cause of a negative INFOG(1), and what to do about it.
std::string explain_mumps_error(int status);

/// An instance of MUMPS. Indices count from 1 here, as in its manual.
///
/// Every job is collective, and so are the constructor and the destructor. The communicator must outlive it.
class Mumps {
public:
  enum Job { start = -1, finish = -2, analyse = 1, factor = 2, substitute = 3 };

  Mumps(Symmetry symmetry, MPI_Comm comm);
  ~Mumps();
  Mumps(const Mumps&) = delete;
  Mumps& operator=(const Mumps&) = delete;

  /// ICNTL(number)
  int& control(int number) { return id.icntl[number - 1]; }

  /// Throws a RunError if it fails.
  void run(Job job);
  /// Analyses and factors the sum of the ranks' parts, whose unknowns have these numbers. Of a positive definite part,
  /// only the lower triangle is read. The entries are not kept, so no later job may refine or judge a solution.
  void factor_sum(const SparseRows& part, const std::vector<int>& numbers);

  /// MUMPS refuses null, even for no entries.
  template <typename T>
  static T* with_spare(std::vector<T>& array) {
    array.emplace_back();
    return array.data();
  }

  DMUMPS_STRUC_C id{};

private:
  int try_job(Job job);
};

} // namespace emapr
