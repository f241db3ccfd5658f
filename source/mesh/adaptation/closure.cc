#include <emapr/mesh/adaptation/closure.h>

#include <emapr/base/error.h>
#include <emapr/base/rendezvous.h>
#include <emapr/base/text.h>

#include <unordered_set>

namespace emapr {
namespace {

/// Grows the trees over this rank's present leaves. A cell is bisected as long as one of its edges has been.
class Closure {
public:
  Closure(const Roots& roots, const std::vector<Lineage>& present, const std::vector<int>& wanted)
      : comm_(roots.mesh().comm), dim_(roots.mesh().dim), roots_(roots.fetch(present)), present_(present),
        wanted_(wanted) {}

  std::vector<Lineage> leaves() && {
    for (std::size_t first = 0, end = 0; first < present_.size(); first = end) {
      while (end < present_.size() && present_[end].root == present_[first].root)
        ++end;
      nodes_.push_back({roots_.of(present_[first]).marks.simplex, first, end});
    }
    do
      agree_on_errors(comm_, [&] { close_locally(); });
    while (hear_of_other_ranks());

    std::vector<Lineage> result;
    for (const Node& node : nodes_)
      if (node.simplex.lineage.first() >= present_.front().first())
        result.push_back(node.simplex.lineage);
    return result;
  }

private:
  struct Node {
    MarkedSimplex simplex;
    /// The present leaves that it overlaps.
    std::size_t first, end;
    /// Whether its wishes and its shape have been found to need no bisection.
    bool is_content = false;
  };

  template <typename Visit>
  void for_each_edge(const MarkedSimplex& simplex, const Visit& visit) const {
    for (int b = 0; b <= dim_; ++b)
      for (int a = 0; a < b; ++a)
        visit(middle_key(simplex.keys[a], simplex.keys[b]));
  }

  bool must_split(Node& node) const {
    bool has_hanging_node = false;
    for_each_edge(node.simplex, [&](VertexKey edge) { has_hanging_node = has_hanging_node || split_.count(edge) > 0; });
    if (has_hanging_node || std::exchange(node.is_content, true))
      return has_hanging_node;
    const int depth = node.simplex.lineage.depth();
    return std::any_of(&wanted_[node.first], &wanted_[node.end - 1] + 1, [&](int wanted) { return wanted > depth; }) ||
           !roots_.of(node.simplex.lineage).is_sound(node.simplex, dim_);
  }

  void note(VertexKey edge) {
    if (split_.insert(edge).second)
      untold_.push_back(edge);
  }

  void note_split(const MarkedSimplex& simplex) {
    const Root& root = roots_.of(simplex.lineage);
    if (simplex.lineage.depth() == Lineage::deepest)
      throw RunError("the cell at " + to_string(root.position(simplex.weights[0], dim_), dim_) +
                     " cannot be refined without folding. Make the first mesh finer along the wall there.");
    note(simplex.middle());
    for (int face = 0; face <= dim_; ++face)
      if (root.marks.is_periodic[face] && simplex.weights[simplex.edge[0]][face] == 0 &&
          simplex.weights[simplex.edge[1]][face] == 0) {
        MarkedSimplex image = root.marks.simplex;
        image.keys = root.marks.images[face];
        note(image.descendant(simplex.lineage, dim_).middle());
      }
  }

  void grow(Node node, std::vector<Node>& grown) {
    if (!must_split(node))
      return grown.push_back(node);
    note_split(node.simplex);
    for (const int side : {0, 1}) {
      Node half{node.simplex.child(side, dim_), node.first, node.end};
      const Lineage& own = half.simplex.lineage;
      while (half.first < half.end && present_[half.first].last() < own.first())
        ++half.first;
      while (half.first < half.end && own.last() < present_[half.end - 1].first())
        --half.end;
      if (half.first < half.end)
        grow(half, grown);
    }
  }

  void close_locally() {
    std::vector<Node> grown;
    std::size_t n_split = 0;
    do {
      n_split = split_.size();
      grown.clear();
      for (const Node& node : nodes_)
        grow(node, grown);
      nodes_.swap(grown);
    } while (split_.size() > n_split);
  }

  /// Returns whether any rank has learnt of a split edge.
  bool hear_of_other_ranks() {
    const int n_ranks = mpi::size(comm_);
    if (n_ranks == 1)
      return false;
    const auto host_of = [&](VertexKey edge) { return host_of_middle(edge, n_ranks); };
    for (const VertexKey edge : mpi::send_to_hosts(std::exchange(untold_, {}), comm_, host_of))
      hosted_.insert(edge);

    std::vector<VertexKey> edges;
    for (const Node& node : nodes_)
      for_each_edge(node.simplex, [&](VertexKey edge) { edges.push_back(edge); });
    mpi::sort_without_repeats(edges);
    const std::vector<char> is_split = mpi::ask_hosts(edges, comm_, host_of, [&](const std::vector<VertexKey>& asked) {
      std::vector<char> answers(asked.size());
      std::transform(asked.begin(), asked.end(), answers.begin(), [&](VertexKey edge) { return hosted_.count(edge); });
      return answers;
    });
    const std::size_t n_known = split_.size();
    for (std::size_t i = 0; i < edges.size(); ++i)
      if (is_split[i] != 0)
        split_.insert(edges[i]);
    return mpi::any(split_.size() > n_known, comm_);
  }

  MPI_Comm comm_;
  int dim_;
  RootRange roots_;
  const std::vector<Lineage>& present_;
  const std::vector<int>& wanted_;
  std::vector<Node> nodes_;
  /// Edges, by the keys of their middles: those that this rank knows to be split, and those whose host it is.
  std::unordered_set<VertexKey> split_, hosted_;
  std::vector<VertexKey> untold_;
};

} // namespace

std::vector<Lineage> conforming_leaves(const Roots& roots, const std::vector<Lineage>& leaves,
                                       const std::vector<int>& wanted_depths) {
  EMAPR_ASSERT(leaves.size() == wanted_depths.size());
  return Closure(roots, leaves, wanted_depths).leaves();
}

} // namespace emapr
