// user_<name>. The prefix keeps the columns that a later release adds from clashing with them.
#include "user_columns.h"

#include "cell_flow.h"
#include "same_on_ranks.h"

#include <emapr/base/error.h>

#include <set>

namespace emapr {
namespace {

void check_columns(const std::vector<Column>& columns) {
  constexpr const char* allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
  std::set<std::string> seen;
  for (const auto& [name, value] : columns) {
    if (name.empty() || name.find_first_not_of(allowed) != std::string::npos)
      throw InputError("'" + name + "' cannot name a column. Use letters, digits and underscores.");
    if (!seen.insert(name).second)
      throw InputError("the column '" + name + "' is given twice.");
    if (!value)
      throw InputError("the column '" + name + "' has no function.");
  }
}

std::optional<double> evaluate_column(const Column& column, const Flow& flow, MPI_Comm comm) {
  std::optional<double> value;
  agree_on_errors(comm, [&] {
    try {
      value = column.value(flow);
    } catch (const std::exception& error) {
      throw RunError("the column '" + column.name + "' failed: " + error.what());
    }
  });
  std::array<double, 2> shared{value ? 1.0 : 0.0, value.value_or(0)};
  MPI_Bcast(shared.data(), shared.size(), MPI_DOUBLE, 0, comm);
  return shared[0] == 0 ? std::nullopt : std::optional(shared[1]);
}

class UserColumns final : public Statistic {
public:
  UserColumns(std::vector<Column> columns, const Space& space)
      : columns_(std::move(columns)), space_(space),
        cells_(std::make_shared<FlowCells>(space.mesh(), space.element().basis)) {}

  PressureNeed pressure_need() const override {
    return columns_.empty() ? PressureNeed::none : PressureNeed::everywhere;
  }

  void append(const State& state, Row& row) override {
    if (columns_.empty())
      return;
    const CellFlow flow = flow_of_state(space_, state, cells_);
    const Flow::Data data{[&]() -> const CellFlow& { return flow; }};
    for (const Column& column : columns_)
      row.push_back({"user_" + column.name, evaluate_column(column, Flow(data), space_.comm())});
  }

private:
  std::vector<Column> columns_;
  const Space& space_;
  std::shared_ptr<const FlowCells> cells_;
};

} // namespace

std::unique_ptr<Statistic> make_user_columns(const std::vector<Column>& columns, const Space& space) {
  std::string names;
  for (const Column& column : columns)
    names += column.name + '\n';
  require_same_on_ranks(names, "the columns", space.comm());
  agree_on_errors(space.comm(), [&] { check_columns(columns); });
  return std::make_unique<UserColumns>(columns, space);
}

} // namespace emapr
