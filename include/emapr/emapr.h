// The interface of the library, which later releases keep. See library.md in the manual.
#pragma once

#include <emapr/errors.h>

#include <mpi.h>

#include <array>
#include <complex>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <iostream>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace emapr {

/// Starts MPI and ends it, unless the program has started it. It must outlive every Run.
class Session {
public:
  Session(int& argc, char**& argv);
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

private:
  bool owns_mpi_ = false;
};

/// Numbers in rows, one row after another.
template <typename Number>
struct Array {
  std::size_t n_columns = 1;
  std::vector<Number> values;

  std::size_t n_rows() const { return n_columns == 0 ? 1 : values.size() / n_columns; }
  Number& operator()(std::size_t row, std::size_t column) { return values[row * n_columns + column]; }
  const Number& operator()(std::size_t row, std::size_t column) const { return values[row * n_columns + column]; }
};

/// By their names. A value that does not exist is NaN.
using Arrays = std::map<std::string, Array<double>>;

/// A field at many points. It gets a row of coordinates for each, and returns a row of components for each. It is
/// called on each rank alone, and at any time of the run, in any order.
using FieldFunction = std::function<Array<double>(const Array<double>& points, double t)>;

/// Triangles or tetrahedra. Indices count from 0.
struct MeshArrays {
  Array<double> points;
  /// The points of each. A curved one has those in the middles of its edges too, in Gmsh's order.
  Array<std::int64_t> cells;
  /// By name: the corners of each face, and the indices of the cells.
  std::map<std::string, Array<std::int64_t>> boundaries;
  std::map<std::string, std::vector<std::int64_t>> regions;
};

class Flow;

/// A case: a file, keys, or a file with keys on top of it. The Run reads and checks them.
class Settings {
public:
  Settings() = default;
  explicit Settings(std::filesystem::path file);

  /// As --set does: set("time/step", "1/100").
  Settings& set(const std::string& key, const std::string& value);
  Settings& set(const std::string& key, double value);
  /// For a key that holds a field. An exception from it is an error of the run.
  Settings& set(const std::string& key, FieldFunction function);
  /// In place of the case's mesh. All ranks give the whole of it. Throws an InputError if the arrays do not fit
  /// together.
  Settings& set_mesh(const MeshArrays& mesh);
  /// Collective. In place of the initial conditions, as another run's checkpoint would be. It keeps a copy.
  Settings& start_from(const Flow& flow);

private:
  friend class Run;
  std::optional<std::filesystem::path> file_;
  std::vector<std::string> changes_;
  std::vector<FieldFunction> functions_;
  std::shared_ptr<const std::string> mesh_;
  std::shared_ptr<const Flow> start_;
};

/// In 2D, the last coordinate is ignored.
using Position = std::array<double, 3>;

struct Sample {
  /// In 2D, the last component is 0.
  std::array<double, 3> velocity{};
  /// None at step 0, and in a steady run before its end.
  std::optional<double> pressure;
  /// None without heat.
  std::optional<double> temperature;
};

/// That of Run::flow is a view of the newest solution, and the Run must outlive it. Any other owns its values.
class Flow {
public:
  int dimension() const;
  int step() const;
  double time() const;

  /// Collective. One entry for each point, which is empty outside the mesh. Throws an InputError unless the points are
  /// finite, and the same on all ranks.
  std::vector<std::optional<Sample>> sample(const std::vector<Position>& points) const;
  /// The same with a row for each point, and for all fields: "velocity", "pressure", and each scalar.
  Arrays at_points(const Array<double>& points) const;
  /// Collective. At the same points of each cell, which are given in the unit simplex: a row for each cell and point,
  /// on every rank. It adds "vorticity", the "points" themselves, and the "jacobian", |det ∂x/∂x̂|.
  Arrays in_cells(const Array<double>& reference_points) const;
  /// Collective. The whole of it, by the cells' corners. Corner i of a cell is that of the unit simplex on axis i.
  MeshArrays mesh() const;
  /// The highest degree of the velocity in a cell, bubbles included.
  int degree() const;
  /// Collective. One that owns its values, and so stays as it is.
  Flow copy() const;

  /// Opaque: only the library has one.
  struct Data;
  explicit Flow(const Data& data) : data_(std::shared_ptr<const Data>(), &data) {}
  explicit Flow(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  const Data& data() const { return *data_; }

private:
  std::shared_ptr<const Data> data_;
};

/// The perturbation Re ((real + i imaginary) e^{λt}) of a steady flow.
struct Eigenmode {
  std::complex<double> eigenvalue;
  double residual = 0;
  /// The real part, and the imaginary one unless λ is real. The adjoint has none without `stability/adjoint`.
  std::vector<Flow> parts, adjoint_parts;
};

/// What `accuracy/goal` comes to.
struct GoalValue {
  double value = 0;
  /// Of its absolute error.
  std::optional<double> estimate;
  /// By the constants of `accuracy/derivatives`.
  std::map<std::string, double> derivatives;
};

/// The entries that are not zero.
struct SparseMatrix {
  std::int64_t n_rows = 0, n_columns = 0;
  std::vector<std::int64_t> rows, columns;
  std::vector<double> values;
};

/// The columns of statistics.csv, with NaN for an empty cell.
using History = std::map<std::string, std::vector<double>>;

/// Adds `user_<name>` to the statistics.
struct Column {
  std::string name;
  /// All ranks call it together, and rank 0's result counts. None leaves the cell empty.
  std::function<std::optional<double>(const Flow&)> value;
};

struct RunOptions {
  MPI_Comm communicator = MPI_COMM_WORLD;
  /// Rank 0 prints the header and the progress here, unless it is null.
  std::ostream* screen = &std::cout;
  /// As --resume and --overwrite: what to do with a checkpoint in the output folder. At most one may be set.
  bool resume = false;
  bool overwrite = false;
  std::vector<Column> columns;
  /// As --output. An empty path makes a run that writes no file.
  std::optional<std::filesystem::path> output;
  /// It is asked after each step, and often within an analysis. If it returns true on any rank, the run ends as if by a
  /// signal: with a checkpoint and a RunError.
  std::function<bool()> must_stop;
};

/// One run, which writes the same output folder as the command. All that is not const is collective, and so are
/// `statistics`, `modes` and `matrices`.
class Run {
public:
  /// Leaves the flow at step 0, or at the checkpoint. Throws an InputError or a RunError.
  explicit Run(const Settings& settings, const RunOptions& options = {});
  ~Run();
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  /// Whether it has reached its end, was stopped, or has failed. Its flow can still be read.
  bool has_ended() const;
  /// One time step, or one iteration of a steady run. Throws a RunError, or a std::logic_error if it has ended.
  void advance();
  /// All steps that are left, with the pressure only where the output needs it. Throws a RunError.
  void advance_to_end();
  /// One of those steps.
  void advance_quickly();
  /// Gives one of the case's constants another value, from the next step on. It has no effect once the run has ended.
  /// Throws an InputError, and changes nothing, if the mesh, the method, the times or the output use the constant.
  void set_constant(const std::string& name, double value);
  /// Several at once, for values that are valid only together.
  void set_constants(const std::map<std::string, double>& values);
  std::map<std::string, double> constants();
  /// Ends it with a checkpoint, unless it has ended. Throws a RunError if it cannot write.
  void stop();

  Flow flow() const;
  /// The row of statistics.csv for this step, without its empty cells. Throws a RunError if a value is not finite.
  std::map<std::string, double> statistics() const;
  /// All rows so far, also those before a checkpoint that it resumed. It adds `constant_<name>` from a constant's first
  /// change on.
  const History& history() const;
  /// Those that it has printed, on rank 0.
  const std::vector<std::string>& warnings() const;
  /// Empty for a run that writes nothing.
  std::filesystem::path folder() const;

  /// What a steady run has found at its end. One that was done before it was resumed has them in its folder alone.
  std::optional<GoalValue> goal() const;
  std::vector<Eigenmode> modes() const;
  /// The blocks of the last step's system, by the fields of their rows and columns, whole on every rank. Throws an
  /// InputError before the first step, and after a search for modes or a goal.
  std::map<std::pair<std::string, std::string>, SparseMatrix> matrices() const;

private:
  struct Data;
  std::unique_ptr<Data> data_;
};

/// The output folder of a run. It needs neither the case nor the mesh file. All is collective, and throws an InputError
/// if the files are missing or damaged.
class SavedRun {
public:
  explicit SavedRun(const std::filesystem::path& folder, MPI_Comm communicator = MPI_COMM_WORLD);

  History history() const;
  /// Those of the newest checkpoint.
  Flow flow() const;
  std::vector<Eigenmode> modes() const;
  /// Of files that could be read only in part, on rank 0.
  const std::vector<std::string>& warnings() const;

private:
  struct Data;
  std::shared_ptr<Data> data_;
};

} // namespace emapr
