// unknowns: the size of the mesh, where that changes.

#include <emapr/statistics/statistic.h>

namespace emapr {
namespace {

class Unknowns final : public Statistic {
public:
  explicit Unknowns(const Space& space) : space_(space) {}

  void append(const State& /*state*/, Row& row) override { row.push_back({"unknowns", space_.n_full_unknowns()}); }

private:
  const Space& space_;
};

} // namespace

std::unique_ptr<Statistic> make_unknowns(const StatisticSetup& setup) {
  if (!setup.settings.accuracy.adapts())
    return nullptr;
  return std::make_unique<Unknowns>(setup.space);
}

} // namespace emapr
