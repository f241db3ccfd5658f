// Anasazi's BlockKrylovSchur, on emapr's vectors.
#include <emapr/algebra/eigensolver.h>
#include <emapr/algebra/vector_sets.h>
#include <emapr/base/error.h>
#include <emapr/base/mpi.h>

#include <AnasaziBasicEigenproblem.hpp>
#include <AnasaziBlockKrylovSchurSolMgr.hpp>
#include <AnasaziOperator.hpp>
#include <Teuchos_oblackholestream.hpp>

#include <memory>
#include <numeric>
#include <random>

namespace emapr {
namespace {

using Block = Anasazi::MultiVec<double>;
using BlockMap = Anasazi::Operator<double>;
using DenseMatrix = Teuchos::SerialDenseMatrix<int, double>;

/// A view shares its columns with the original, and all clones share the engine.
class Columns final : public Block {
public:
  Columns(std::size_t n_local, std::int64_t n_global, std::mt19937_64& engine, MPI_Comm comm)
      : n_local_(n_local), n_global_(n_global), engine_(engine), comm_(comm) {}

  static const Columns& of(const Block& block) { return dynamic_cast<const Columns&>(block); }

  /// Its memory is taken when it is first used.
  Vector& operator[](std::size_t j) const {
    columns_[j]->resize(n_local_);
    return *columns_[j];
  }

  Columns* Clone(int n) const override {
    auto* clone = new Columns(n_local_, n_global_, engine_, comm_);
    for (int j = 0; j < n; ++j)
      clone->columns_.push_back(std::make_shared<Vector>());
    return clone;
  }
  Block* CloneCopy() const override {
    std::vector<int> all(columns_.size());
    std::iota(all.begin(), all.end(), 0);
    return CloneCopy(all);
  }
  Block* CloneCopy(const std::vector<int>& index) const override {
    Columns* clone = Clone(0);
    for (const int j : index)
      clone->columns_.push_back(std::make_shared<Vector>(*columns_[j]));
    return clone;
  }
  Block* CloneViewNonConst(const std::vector<int>& index) override { return view(index); }
  const Block* CloneView(const std::vector<int>& index) const override { return view(index); }

  std::ptrdiff_t GetGlobalLength() const override { return n_global_; }
  int GetNumberVecs() const override { return static_cast<int>(columns_.size()); }

  void MvTimesMatAddMv(double alpha, const Block& a, const DenseMatrix& b, double beta) override {
    if (beta != 1)
      MvScale(beta);
    for (int j = 0; j < GetNumberVecs(); ++j)
      add_combination(alpha, of(a).set(), b[j], (*this)[j]);
  }
  void MvAddMv(double alpha, const Block& a, double beta, const Block& b) override {
    for (int j = 0; j < GetNumberVecs(); ++j)
      combine((*this)[j], alpha, of(a)[j], beta, of(b)[j]);
  }
  void MvScale(double alpha) override { MvScale(Vector(columns_.size(), alpha)); }
  void MvScale(const Vector& alpha) override {
    for (int j = 0; j < GetNumberVecs(); ++j)
      scale((*this)[j], alpha[j]);
  }
  void MvTransMv(double alpha, const Block& a, DenseMatrix& b) const override {
    for (int j = 0; j < GetNumberVecs(); ++j) {
      const Vector products = inner_products(of(a).set(), (*this)[j], comm_);
      std::transform(products.begin(), products.end(), b[j], [&](double product) { return alpha * product; });
    }
  }
  void MvDot(const Block& a, Vector& b) const override {
    for (int j = 0; j < GetNumberVecs(); ++j)
      b[j] = inner_products({&of(a)[j]}, (*this)[j], comm_)[0];
  }
  void MvNorm(Vector& norms) const override {
    for (int j = 0; j < GetNumberVecs(); ++j)
      norms[j] = euclidean_norm((*this)[j], comm_);
  }
  void SetBlock(const Block& a, const std::vector<int>& index) override {
    for (std::size_t j = 0; j < index.size(); ++j)
      (*this)[index[j]] = of(a)[j];
  }
  // Only for a basis that has broken down.
  void MvRandom() override {
    for (int j = 0; j < GetNumberVecs(); ++j)
      for (double& entry : (*this)[j])
        entry = std::uniform_real_distribution(-1.0, 1.0)(engine_);
  }
  void MvInit(double alpha) override {
    for (const auto& column : columns_)
      column->assign(n_local_, alpha);
  }
  void MvPrint(std::ostream& /*stream*/) const override {}

private:
  Columns* view(const std::vector<int>& index) const {
    Columns* clone = Clone(0);
    for (const int j : index)
      clone->columns_.push_back(columns_[j]);
    return clone;
  }
  VectorSet set() const {
    VectorSet all(columns_.size());
    for (std::size_t j = 0; j < all.size(); ++j)
      all[j] = &(*this)[j];
    return all;
  }

  std::size_t n_local_;
  std::int64_t n_global_;
  std::mt19937_64& engine_;
  MPI_Comm comm_;
  std::vector<std::shared_ptr<Vector>> columns_;
};

class MapOnColumns final : public BlockMap {
public:
  explicit MapOnColumns(const LinearMap& map) : map_(map) {}

  void Apply(const Block& x, Block& y) const override {
    is_unfinished_ = true;
    for (int j = 0; j < x.GetNumberVecs(); ++j)
      map_(Columns::of(x)[j], Columns::of(y)[j]);
    is_unfinished_ = false;
  }

  /// Whether the map has thrown.
  bool is_unfinished() const { return is_unfinished_; }

private:
  const LinearMap& map_;
  mutable bool is_unfinished_ = false;
};

/// Stable, so that conjugates stay together.
class ByRank final : public Anasazi::SortManager<double> {
public:
  explicit ByRank(const EigenRequest& request) : request_(request) {}

  void sort(Vector& values, Teuchos::RCP<std::vector<int>> order, int n) const override {
    Vector zeros(values.size());
    sort(values, zeros, order, n);
  }
  void sort(Vector& real, Vector& imaginary, Teuchos::RCP<std::vector<int>> order, int n) const override {
    std::vector<std::tuple<double, int, double, double>> ranked(n < 0 ? real.size() : n);
    for (std::size_t i = 0; i < ranked.size(); ++i)
      ranked[i] = {request_.rank({real[i], std::abs(imaginary[i])}), i, real[i], imaginary[i]};
    std::sort(ranked.begin(), ranked.end());
    for (std::size_t i = 0; i < ranked.size(); ++i) {
      std::tie(std::ignore, std::ignore, real[i], imaginary[i]) = ranked[i];
      if (order != Teuchos::null)
        (*order)[i] = std::get<1>(ranked[i]);
    }
  }

private:
  const EigenRequest& request_;
};

/// Anasazi has no other way to stop early.
struct GivenUp : std::logic_error {
  GivenUp() : std::logic_error("") {}
};

/// Anasazi counts conjugates twice, so it is asked for twice as many. This passes those that are not needed.
class PairsOnce final : public Anasazi::StatusTestResNorm<double, Block, BlockMap> {
public:
  explicit PairsOnce(const EigenRequest& request)
      : StatusTestResNorm(request.tolerance, -1, Anasazi::RITZRES_2NORM), request_(request) {}

  Anasazi::TestStatus checkStatus(Anasazi::Eigensolver<double, Block, BlockMap>* solver) override {
    StatusTestResNorm::checkStatus(solver);
    // It is −1 for the second of a pair.
    const std::vector<int> parts = solver->getRitzIndex();
    const auto n_values = static_cast<int>(parts.size());
    int n_needed = 0;
    for (int found = 0; found < request_.count && n_needed < n_values; ++found)
      n_needed += parts[n_needed] == 0 ? 1 : 2;
    passed_ = StatusTestResNorm::whichVecs();
    passed_.erase(std::lower_bound(passed_.begin(), passed_.end(), n_needed), passed_.end());
    n_converged_ = howMany();
    for (int i = n_needed; n_converged_ == n_needed && i < std::min(2 * request_.count - 1, n_values); ++i)
      passed_.push_back(i);
    if (n_converged_ == 0 && n_values > 0 && request_.gives_up && solver->getNumIters() > solver->getMaxSubspaceDim())
      if (const Anasazi::Value<double> first = solver->getRitzValues()[0];
          request_.gives_up({first.realpart, std::abs(first.imagpart)}))
        throw GivenUp();
    return getStatus();
  }
  std::vector<int> whichVecs() const override { return passed_; }
  int howMany() const override { return static_cast<int>(passed_.size()); }
  int n_converged() const { return n_converged_; }

private:
  const EigenRequest& request_;
  int n_converged_ = 0;
  std::vector<int> passed_;
};

} // namespace

std::vector<Vector> krylov_schur(const LinearMap& map, const Vector& start, const EigenRequest& request,
                                 MPI_Comm comm) {
  const std::int64_t size = mpi::sum(static_cast<std::int64_t>(start.size()), comm);
  const int n_values = 2 * request.count - 1;
  const auto n_basis = static_cast<int>(std::min<std::int64_t>(80 + 3 * n_values, size - 3));
  if (n_basis < n_values + 3)
    throw RunError("the mesh has too few unknowns for that many modes. Refine it, or ask for fewer.");
  std::mt19937_64 engine(mpi::rank(comm));
  const Teuchos::RCP<Columns> first(Columns(start.size(), size, engine, comm).Clone(1));
  (*first)[0] = start;
  const auto on_columns = Teuchos::rcp(new MapOnColumns(map));
  const auto problem = Teuchos::rcp(new Anasazi::BasicEigenproblem<double, Block, BlockMap>(on_columns, first));
  problem->setNEV(n_values);
  problem->setProblem();

  const int n_extra = (n_basis - n_values) * 2 / 5;
  Teuchos::ParameterList options;
  options.set("Num Blocks", n_basis);
  options.set("Extra NEV Blocks", n_extra);
  // Otherwise its work space has no room for them.
  options.set("Dynamic Extra NEV", true);
  options.set("Maximum Restarts", request.most_products / (n_basis - n_values - n_extra));
  // A test of convergence costs as much as several small products.
  options.set("Step Size", size < 100'000 ? 16 : 4);
  options.set("Orthogonalization", "DGKS");
  options.set("Orthogonalization Constant", 4.0);
  options.set("Sort Manager", Teuchos::RCP<Anasazi::SortManager<double>>(new ByRank(request)));
  options.set("Output Stream", Teuchos::getFancyOStream(Teuchos::rcp(new Teuchos::oblackholestream)));
  Anasazi::BlockKrylovSchurSolMgr<double, Block, BlockMap> solver(problem, options);
  const auto test = Teuchos::rcp(new PairsOnce(request));
  solver.setGlobalStatusTest(test);

  try {
    solver.solve();
  } catch (const std::logic_error&) {
    if (on_columns->is_unfinished())
      throw;
    // It has given up, or LAPACK could not sort the Schur form. All ranks have that alike.
    return {};
  }
  std::vector<Vector> vectors;
  const auto& solution = problem->getSolution();
  for (int j = 0; j < std::min(solution.numVecs, test->n_converged()); ++j)
    vectors.push_back(std::move(Columns::of(*solution.Evecs)[j]));
  return vectors;
}

std::vector<DenseEigenpair> dense_eigenpairs(const Table& matrix) {
  const int n = matrix.rows();
  EMAPR_ASSERT(n > 0 && matrix.columns() == n);
  DenseMatrix a(n, n);
  for (int i = 0; i < n * n; ++i)
    a(i / n, i % n) = matrix(i / n, i % n);
  DenseMatrix vectors(n, n);
  Vector real(n);
  Vector imaginary(n);
  Vector work(std::size_t{8} * n);
  int info = 0;
  Teuchos::LAPACK<int, double>().GEEV('N', 'V', n, a.values(), n, real.data(), imaginary.data(), nullptr, 1,
                                      vectors.values(), n, work.data(), 8 * n, &info);
  if (info != 0)
    throw RunError("LAPACK has not found the eigenvalues of a small matrix.");
  std::vector<DenseEigenpair> pairs;
  for (int j = 0; j < n; j += imaginary[j] == 0 ? 1 : 2) {
    DenseEigenpair& pair = pairs.emplace_back(DenseEigenpair{{real[j], imaginary[j]}, {}});
    for (int i = 0; i < n; ++i)
      pair.vector.emplace_back(vectors(i, j), imaginary[j] == 0 ? 0 : vectors(i, j + 1));
  }
  return pairs;
}

} // namespace emapr
