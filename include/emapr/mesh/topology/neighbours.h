#pragma once

#include <emapr/mesh/mesh.h>

#include <boost/pending/disjoint_sets.hpp>

// The topology of a mesh that one rank holds alone.
namespace emapr {

/// A face of a cell, by their indices.
struct Side {
  int cell = -1, face = 0;

  bool exists() const { return cell >= 0; }
  int corner(int i) const { return face_corner(face, i); }
};

/// Which cells have the same vertices on a face, whether or not that is marked as a boundary.
class Neighbours {
public:
  /// Throws an InputError, which continues the sentence "the mesh 'name' ", for a face with three cells.
  explicit Neighbours(const Mesh& whole);

  /// It does not exist for an outer face. Both sides list their corners in the same order.
  Side across(const Side& side) const { return across_[side.cell][side.face]; }

  /// Visits each inner face once, and each outer one.
  void for_each_inner(const std::function<void(const Side&, const Side&)>& visit) const;
  void for_each_outer(const std::function<void(const Side&)>& visit) const;

private:
  int dim_;
  std::vector<std::array<Side, 4>> across_;
};

/// Sets of the numbers from 0, which begin with one member each.
class DisjointSets {
public:
  explicit DisjointSets(std::size_t size) : size_(static_cast<int>(size)), sets_(size) {}

  void join(int a, int b) { sets_.union_set(a, b); }
  /// The same for all members of a set.
  int root(int member) { return static_cast<int>(sets_.find_set(member)); }
  /// Gives each member the number of its set, in the order of their first members, and returns how many there are.
  int number(std::vector<int>& numbers);

private:
  int size_;
  boost::disjoint_sets_with_storage<> sets_;
};

} // namespace emapr
