#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/solver/mumps.h>

#include <Epetra_Import.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>
#include <dmumps_c.h>

#include <optional>

namespace emapr {

// Indices count from 1 here, as MUMPS and its manual do. Each array has a spare entry, since MUMPS refuses null.
struct Mumps::State {
  enum Job { start = -1, finish = -2, analyse = 1, factor = 2, substitute = 3 };

  State(Symmetry symmetry, MPI_Comm communicator) : comm(communicator) {
    id.comm_fortran = MPI_Comm_c2f(communicator);
    id.par = 1;
    id.sym = symmetry == Symmetry::general ? 0 : 1;
    run(start);
    control(1) = control(2) = control(3) = control(4) = 0; // silent
    control(18) = 3;                                       // distributed entries
    control(20) = 10;                                      // distributed right-hand side
    control(21) = 1;                                       // distributed solution
  }
  ~State() { run(finish); }
  State(const State&) = delete;
  State& operator=(const State&) = delete;

  int& control(int number) { return id.icntl[number - 1]; }
  int status() const { return id.infog[0]; }

  void run(Job job) {
    id.job = job;
    dmumps_c(&id);
  }

  void check() const {
    if (status() < 0)
      throw RunError(
          status() == -13
              ? "the factorization ran out of memory. Use a coarser mesh, or a smaller 'time/step' with "
                "'solver/preconditioner = multigrid'."
              : format("the factorization failed with MUMPS error %d. Try a smaller 'time/step'.", status()));
  }

  DMUMPS_STRUC_C id{};
  Epetra_MpiComm comm;
  std::vector<int> wanted, solved;
  Vector right_side, solution;
  std::optional<Epetra_Import> redistribution;
};

Mumps::Mumps(const SparseRows& part, const IndexList& indices, Symmetry symmetry, MPI_Comm comm)
    : state_(std::make_unique<State>(symmetry, comm)) {
  State& state = *state_;
  DMUMPS_STRUC_C& id = state.id;
  std::vector<int> rows;
  std::vector<int> columns;
  Vector values;
  for (int row = 0; row < part.n_rows(); ++row)
    for (std::size_t e = part.start[row]; e < part.start[row + 1]; ++e)
      if (part.values[e] != 0 && (symmetry == Symmetry::general || part.columns[e] <= row)) {
        rows.push_back(indices.global[row] + 1);
        columns.push_back(indices.global[part.columns[e]] + 1);
        values.push_back(part.values[e]);
      }
  id.n = static_cast<int>(mpi::sum(std::int64_t{indices.n_owned}, comm));
  id.nnz_loc = static_cast<std::int64_t>(values.size());
  const auto with_spare = [](auto& array) {
    array.emplace_back();
    return array.data();
  };
  id.irn_loc = with_spare(rows);
  id.jcn_loc = with_spare(columns);
  id.a_loc = with_spare(values);

  state.run(State::analyse);
  state.check();
  state.run(State::factor);
  // Pivoting can outgrow the workspace that the analysis foresaw.
  for (int attempt = 0; attempt < 5 && (state.status() == -8 || state.status() == -9); ++attempt) {
    state.control(14) *= 3;
    state.run(State::factor);
  }
  state.check();

  for (const int index : indices.global)
    state.wanted.push_back(index + 1);
  id.nrhs = 1;
  id.nloc_rhs = part.n_rows();
  id.lrhs_loc = id.nloc_rhs + 1;
  id.lsol_loc = id.info[22] + 1;
  state.right_side.resize(id.lrhs_loc);
  state.solved.resize(id.lsol_loc);
  state.solution.resize(id.lsol_loc);
  id.irhs_loc = with_spare(state.wanted);
  id.rhs_loc = state.right_side.data();
  id.isol_loc = state.solved.data();
  id.sol_loc = state.solution.data();
}

Mumps::~Mumps() = default;

void Mumps::solve(double* x) {
  State& state = *state_;
  std::copy_n(x, state.id.nloc_rhs, state.right_side.begin());
  state.run(State::substitute);
  state.check();

  if (!state.redistribution)
    state.redistribution.emplace(Epetra_Map(-1, state.id.nloc_rhs, state.wanted.data(), 1, state.comm),
                                 Epetra_Map(-1, state.id.lsol_loc - 1, state.solved.data(), 1, state.comm));
  Epetra_Vector(View, state.redistribution->TargetMap(), x)
      .Import(Epetra_Vector(View, state.redistribution->SourceMap(), state.solution.data()), *state.redistribution,
              Insert);
}

double Mumps::cost_in_solves() const {
  const int counted = state_->id.infog[28];
  const double entries = counted < 0 ? -1e6 * counted : counted;
  return emapr::cost_in_solves(state_->id.rinfog[2], entries);
}

} // namespace emapr
