#pragma once

#include <emapr/mesh/mesh.h>

#include <memory>

namespace emapr {

/// Finds the cells of one rank that hold a point. It does not communicate.
class PointLocator {
public:
  struct Place {
    int cell;
    Point reference;
    /// How far the point is outside the cell, as minus its least barycentric coordinate; 0 if the cell touches it.
    double distance;
  };

  /// `reach` is the greatest such distance that counts. It keeps a reference to the mesh.
  PointLocator(const Mesh& mesh, double reach);
  ~PointLocator();

  /// All cells within reach of the point. There may be none.
  std::vector<Place> near(const Point& point) const;

private:
  struct Tree;
  const Mesh& mesh_;
  double reach_;
  std::unique_ptr<Tree> tree_;
};

} // namespace emapr
