#include <emapr/algebra/mumps.h>
#include <emapr/base/error.h>
#include <emapr/base/text.h>

#include <algorithm>

namespace emapr {
namespace {

bool is_among(int status, std::initializer_list<int> family) {
  return std::find(family.begin(), family.end(), status) != family.end();
}

void check_mumps(int status) {
  if (status < 0)
    throw RunError(explain_mumps_error(status));
}

} // namespace

std::string explain_mumps_error(int status) {
  const auto message = [&](const char* cause, const char* advice) {
    return format("%s (MUMPS error %d). %s.", cause, status, advice);
  };
  if (is_among(status, {-5, -7, -13, -19}))
    return message("the factorization ran out of memory",
                   "Use a coarser mesh, or a smaller 'time/step' with 'solver/preconditioner = multigrid'");
  if (is_among(status, {-6, -10, -40}))
    return message("the factorization met a singular matrix",
                   "Look for nearly flat cells, or try a smaller 'time/step'");
  if (is_among(status, {-8, -9, -11, -12, -14, -15, -17, -20}))
    return message("pivoting outgrew the factorization's workspace",
                   "Try a smaller 'time/step', another number of ranks, or 'solver/preconditioner = multigrid'");
  if (is_among(status, {-50, -88}))
    return message("the library that orders the matrix for the factorization failed, perhaps for lack of memory",
                   "Use another number of ranks, or 'solver/preconditioner = multigrid'");
  if (status == -51)
    return message("the matrix is too large for the 32-bit integers of the library that orders it",
                   "Use more ranks, a coarser mesh, or 'solver/preconditioner = multigrid'");
  if (is_among(status, {-23, -25, -38, -52, -69, -89}))
    return message("MUMPS does not fit the libraries that it runs with",
                   "Build it with emapr's MPI, and with a ScaLAPACK and ordering libraries that match");
  return message("the factorization failed for a cause that is not in the case",
                 "Check that MUMPS's header and library are of one version, and report it if they are");
}

Mumps::Mumps(Symmetry symmetry, MPI_Comm comm) {
  id.comm_fortran = MPI_Comm_c2f(comm);
  id.par = 1;
  id.sym = symmetry == Symmetry::general ? 0 : 1;
  try_job(start);
  control(1) = control(2) = control(3) = control(4) = 0; // silent
  control(18) = 3;                                       // distributed entries
  id.nrhs = 1;
}

Mumps::~Mumps() {
  try_job(finish);
}

int Mumps::try_job(Job job) {
  id.job = job;
  dmumps_c(&id);
  return id.infog[0];
}

void Mumps::run(Job job) {
  check_mumps(try_job(job));
}

void Mumps::factor_sum(const SparseRows& part, const std::vector<int>& numbers) {
  std::vector<int> rows;
  std::vector<int> columns;
  Vector values;
  for (int row = 0; row < part.n_rows(); ++row)
    for (std::size_t e = part.start[row]; e < part.start[row + 1]; ++e)
      if (part.values[e] != 0 && (id.sym == 0 || part.columns[e] <= row)) {
        rows.push_back(numbers[row]);
        columns.push_back(numbers[part.columns[e]]);
        values.push_back(part.values[e]);
      }
  id.nnz_loc = static_cast<std::int64_t>(values.size());
  id.irn_loc = with_spare(rows);
  id.jcn_loc = with_spare(columns);
  id.a_loc = with_spare(values);

  run(analyse);
  int status = try_job(factor);
  // Pivoting can outgrow the workspace that the analysis foresaw.
  for (int attempt = 0; attempt < 5 && (status == -8 || status == -9 || status == -17 || status == -20); ++attempt) {
    control(14) *= 3;
    status = try_job(factor);
  }
  check_mumps(status);
}

} // namespace emapr
