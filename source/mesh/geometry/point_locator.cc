#include <emapr/mesh/geometry/point_locator.h>

#include <emapr/mesh/geometry/cell_shape.h>
#include <emapr/mesh/measures.h>

#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace emapr {
namespace {

using TreePoint = boost::geometry::model::point<double, 3, boost::geometry::cs::cartesian>;
using TreeEntry = std::pair<boost::geometry::model::box<TreePoint>, int>;

TreePoint tree_point(const Point& point) {
  return {point[0], point[1], point[2]};
}

} // namespace

struct PointLocator::Tree : boost::geometry::index::rtree<TreeEntry, boost::geometry::index::linear<16>> {
  using rtree::rtree;
};

PointLocator::PointLocator(const Mesh& mesh, double reach) : mesh_(mesh), reach_(reach) {
  std::vector<TreeEntry> entries;
  for (const Cell& cell : mesh.cells) {
    const Bounds box = shape_of(mesh, cell).bounds(reach);
    entries.push_back({{tree_point(box.lower), tree_point(box.upper)}, static_cast<int>(entries.size())});
  }
  tree_ = std::make_unique<Tree>(entries);
}

PointLocator::~PointLocator() = default;

std::vector<PointLocator::Place> PointLocator::near(const Point& point) const {
  constexpr double round_off = 1e-9;
  std::vector<TreeEntry> candidates;
  tree_->query(boost::geometry::index::intersects(tree_point(point)), std::back_inserter(candidates));
  std::vector<Place> places;
  for (const TreeEntry& candidate : candidates) {
    const Point reference = shape_of(mesh_, mesh_.cells[candidate.second]).inverse_map(point);
    const auto lambda = corner_weights(reference);
    if (const double distance = -*std::min_element(lambda.begin(), lambda.begin() + mesh_.dim + 1); distance <= reach_)
      places.push_back({candidate.second, reference, distance < round_off ? 0 : distance});
  }
  return places;
}

} // namespace emapr
