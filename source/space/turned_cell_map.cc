#include <emapr/space/cell_map.h>

namespace emapr {
namespace {

class TurnedCellMap final : public CellMap {
public:
  TurnedCellMap(const ElementSizes& sizes, const CellMap& plain) : sizes_(sizes), plain_(plain) {}

  void expand(const BatchGeometry& geometry, const Simd* unknowns, CellField& field) const override {
    CellUnknowns turned;
    std::copy_n(unknowns, sizes_.n_unknowns, turned.begin());
    for (const auto& [lane, node, rotation] : geometry.turns)
      turn_in_lane(rotation, sizes_.dim, lane, &turned[std::size_t{1} * node * sizes_.dim]);
    plain_.expand(geometry, turned.data(), field);
  }

  void collect(const BatchGeometry& geometry, CellField& functional, Simd* unknowns) const override {
    plain_.collect(geometry, functional, unknowns);
    for (const auto& [lane, node, rotation] : geometry.turns)
      turn_in_lane(rotation.inverse(), sizes_.dim, lane, unknowns + std::ptrdiff_t{node} * sizes_.dim);
  }

  void inner_pressure(const BatchGeometry& geometry, const CellField& functional, Simd* pressure) const override {
    plain_.inner_pressure(geometry, functional, pressure);
  }

private:
  ElementSizes sizes_;
  const CellMap& plain_;
};

} // namespace

std::unique_ptr<CellMap> make_turned_cell_map(const ElementSizes& sizes, const CellMap& plain) {
  return std::make_unique<TurnedCellMap>(sizes, plain);
}

} // namespace emapr
