#include <emapr/mesh/topology/neighbours.h>

#include <emapr/base/error.h>
#include <emapr/mesh/measures.h>

#include <numeric>

namespace emapr {

// The sides are counted into a bucket for their first vertex, and only those few are sorted.
Neighbours::Neighbours(const Mesh& whole) : dim_(whole.dim), across_(whole.cells.size()) {
  EMAPR_ASSERT(whole.is_whole());
  const auto vertex = [&](const Side& side, int i) { return whole.cells[side.cell].vertices[side.corner(i)]; };
  // No face has a neighbour yet, so for_each_outer visits all.
  std::vector<std::size_t> ends(whole.vertices.size() + 1);
  for_each_outer([&](const Side& side) { ++ends[vertex(side, 0) + 1]; });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<Side> sides(ends.back());
  for_each_outer([&](const Side& side) { sides[ends[vertex(side, 0)]++] = side; });

  std::vector<std::pair<std::pair<int, int>, Side>> bucket;
  for (std::size_t v = 0; v < whole.vertices.size(); ++v) {
    bucket.clear();
    for (std::size_t s = v == 0 ? 0 : ends[v - 1]; s < ends[v]; ++s)
      bucket.push_back({{vertex(sides[s], 1), vertex(sides[s], dim_ - 1)}, sides[s]});
    std::sort(bucket.begin(), bucket.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    for (std::size_t i = 1; i < bucket.size(); ++i) {
      if (bucket[i].first != bucket[i - 1].first)
        continue;
      const Side &a = bucket[i - 1].second, &b = bucket[i].second;
      if (across(a).exists())
        throw InputError("has a face at " + to_string(face_centre(whole, whole.cells[a.cell], a.face), dim_) +
                         " that three cells share. Remove the regions that overlap (in Gmsh, with BooleanFragments), "
                         "and mesh again.");
      across_[a.cell][a.face] = b;
      across_[b.cell][b.face] = a;
    }
  }
}

void Neighbours::for_each_inner(const std::function<void(const Side&, const Side&)>& visit) const {
  for (int cell = 0; cell < static_cast<int>(across_.size()); ++cell)
    for (int face = 0; face <= dim_; ++face)
      if (across_[cell][face].cell > cell)
        visit({cell, face}, across_[cell][face]);
}

void Neighbours::for_each_outer(const std::function<void(const Side&)>& visit) const {
  for (int cell = 0; cell < static_cast<int>(across_.size()); ++cell)
    for (int face = 0; face <= dim_; ++face)
      if (!across_[cell][face].exists())
        visit({cell, face});
}

int DisjointSets::number(std::vector<int>& numbers) {
  numbers.assign(size_, -1);
  int count = 0;
  for (int member = 0; member < size_; ++member) {
    int& of_root = numbers[root(member)];
    of_root = of_root < 0 ? count++ : of_root;
    numbers[member] = of_root;
  }
  return count;
}

} // namespace emapr
