// CHOLMOD and MUMPS hold all of a factor in double precision, which triples the memory of one that is kept in single.
#include <emapr/algebra/dense_product.h>
#include <emapr/algebra/multifrontal.h>
#include <emapr/base/large_array.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace emapr {

namespace {

/// A range of a supernode's rows or columns.
struct Span {
  int begin, end;
};

/// From c, or from zero: a(rows.begin:, columns) b(rows, columns)ᵀ
void subtract_columns(const Supernode& a, const Supernode& b, Span rows, Span columns, bool keeps_c, double* c,
                      int stride) {
  const int m = a.height - rows.begin;
  const int n = rows.end - rows.begin;
  const int depth = columns.end - columns.begin;
  subtract_product({a.column(columns.begin) + rows.begin, m, depth, a.height},
                   {b.column(columns.begin) + rows.begin, n, depth, b.height}, keeps_c, {c, m, n, stride});
}

/// A lower triangle in blocks of columns, each from its diagonal down.
struct Update {
  int block_width() const { return n > 1024 ? 256 : n > 256 ? 96 : 32; }
  std::size_t start_of_block(std::size_t b) const {
    const std::size_t width = block_width();
    return b * width * n - width * width * (b * (b - 1) / 2);
  }
  std::size_t size() const {
    const std::size_t rest = n % block_width();
    return start_of_block(n / block_width()) + rest * rest;
  }
  /// To be indexed by the row.
  double* column(int j) const {
    const int top = j / block_width() * block_width();
    return values + start_of_block(j / block_width()) + std::ptrdiff_t{j - top} * (n - top) - top;
  }

  int n;
  double* values = nullptr;
};

/// The upper triangle is held as a second lower one, so each step is done for one side or for two.
class Elimination {
public:
  Elimination(const SparseRows& matrix, Symmetry symmetry, const std::vector<int>& order,
              const std::vector<Supernode>& nodes)
      : matrix_(matrix), order_(order), nodes_(nodes), n_sides_(symmetry == Symmetry::general ? 2 : 1),
        n_first_(nodes.empty() ? 0 : nodes.back().first + nodes.back().width), position_(order.size()),
        place_(order.size()), children_(nodes.size()), offsets_(nodes.size()), mirror_places_(order.size()) {
    for (std::size_t i = 0; i < order.size(); ++i)
      position_[order[i]] = static_cast<int>(i);
    plan_memory();
  }

  bool run(const SupernodeSink& sink, Vector& complement) {
    load_complement(complement);
    for (std::size_t s = 0; s < nodes_.size(); ++s) {
      load_front(s);
      for (const int child : children_[s])
        extend_add(child, s, true);
      if (!factor_columns({0, nodes_[s].width}))
        return false;
      for (int side = 0; side < n_sides_; ++side) {
        sink(side, panels_[side]);
        form_update(s, side);
      }
      for (const int child : children_[s])
        extend_add(child, s, false);
      if (is_root(s))
        add_to_complement(s, complement);
    }
    return true;
  }

private:
  int n_below(std::size_t s) const { return nodes_[s].height - nodes_[s].width; }
  const std::int64_t* rows_below(std::size_t s) const { return nodes_[s].rows + nodes_[s].width; }
  bool is_root(std::size_t s) const { return n_below(s) == 0 || rows_below(s)[0] >= n_first_; }
  const Supernode& other_panel(int side) const { return panels_[n_sides_ - 1 - side]; }

  Update update_of(std::size_t s, int side) {
    Update update{n_below(s)};
    update.values = arena_.data() + offsets_[s] + side * update.size();
    return update;
  }

  // Updates wait on two stacks, one from each end of the arena. A parent's goes on the other than its children's, so
  // none is moved. The panels lie between them.
  void plan_memory() {
    std::vector<int> node_of_column;
    for (std::size_t s = 0; s < nodes_.size(); ++s)
      node_of_column.insert(node_of_column.end(), nodes_[s].width, static_cast<int>(s));
    std::vector<int> stack_of(nodes_.size());
    for (std::size_t s = nodes_.size(); s-- > 0;)
      if (!is_root(s)) {
        children_[node_of_column[rows_below(s)[0]]].push_back(static_cast<int>(s));
        stack_of[s] = 1 - stack_of[node_of_column[rows_below(s)[0]]];
      }
    const auto size_of = [&](std::size_t s) { return n_sides_ * Update{n_below(s)}.size(); };
    std::array<std::size_t, 2> tops{};
    std::size_t peak = 0;
    for (std::size_t s = 0; s < nodes_.size(); ++s) {
      tops[stack_of[s]] += size_of(s);
      offsets_[s] = tops[stack_of[s]];
      panel_offsets_.push_back(tops[0]);
      peak = std::max(peak, tops[0] + tops[1] + std::size_t{1} * n_sides_ * nodes_[s].width * nodes_[s].height);
      for (const int child : children_[s]) {
        EMAPR_ASSERT(offsets_[child] == tops[stack_of[child]]);
        tops[stack_of[child]] -= size_of(child);
      }
      tops[stack_of[s]] -= is_root(s) ? size_of(s) : 0;
    }
    for (std::size_t s = 0; s < nodes_.size(); ++s)
      offsets_[s] = stack_of[s] == 0 ? offsets_[s] - size_of(s) : peak - offsets_[s];
    arena_.resize(peak);
  }

  void load_complement(Vector& complement) const {
    const std::size_t n = order_.size() - n_first_;
    complement.assign(n * n, 0);
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t e = matrix_.start[order_[n_first_ + i]]; e < matrix_.start[order_[n_first_ + i] + 1]; ++e)
        if (const int j = position_[matrix_.columns[e]] - n_first_; j >= 0)
          complement[j * n + i] = matrix_.values[e];
  }

  void load_front(std::size_t s) {
    const Supernode& node = nodes_[s];
    const std::size_t size = std::size_t{1} * node.width * node.height;
    for (int side = 0; side < n_sides_; ++side) {
      panels_[side] = node;
      panels_[side].values = arena_.data() + panel_offsets_[s] + side * size;
    }
    std::fill_n(panels_[0].values, n_sides_ * size, 0);
    for (int i = 0; i < node.height; ++i)
      place_[node.rows[i]] = i;
    for (int j = 0; j < node.width; ++j) {
      const int row = order_[node.first + j];
      for (std::size_t e = matrix_.start[row]; e < matrix_.start[row + 1]; ++e)
        if (const int later = position_[matrix_.columns[e]]; later >= node.first + j) {
          other_panel(0).column(j)[place_[later]] = matrix_.values[e];
          if (n_sides_ == 2)
            panels_[0].column(j)[place_[later]] =
                matrix_.entry(matrix_.columns[e], row, ++mirror_places_[place_[later]]);
        }
    }
  }

  /// Adds those columns of a child's update that fall into the panels, or else the others.
  void extend_add(int child, std::size_t s, bool into_panels) {
    const int n = n_below(child);
    const int width = nodes_[s].width;
    places_.resize(n);
    for (int i = 0; i < n; ++i)
      places_[i] = place_[rows_below(child)[i]];
    // Rows come in runs, such as a node's components.
    run_ends_.resize(n);
    for (int i = n - 1; i >= 0; --i)
      run_ends_[i] = i + 1 < n && places_[i + 1] == places_[i] + 1 ? run_ends_[i + 1] : i + 1;
    const int split = static_cast<int>(std::lower_bound(places_.begin(), places_.end(), width) - places_.begin());
    const Span columns = into_panels ? Span{0, split} : Span{split, n};
    for (int side = 0; side < n_sides_; ++side) {
      const Update from = update_of(child, side);
      const Update to = update_of(s, side);
      for (int j = columns.begin; j < columns.end; ++j)
        add_column(from.column(j), j, into_panels ? panels_[side].column(places_[j]) : to.column(places_[j] - width),
                   into_panels ? 0 : width);
    }
  }

  void add_column(const double* __restrict source, int first, double* __restrict target, int shift) const {
    constexpr int long_run = 12;
    for (int i = first, n = static_cast<int>(places_.size()); i < n;)
      if (const int end = run_ends_[i]; end - i >= long_run)
        for (const int offset = places_[i] - shift - i; i < end; ++i)
          target[offset + i] += source[i];
      else
        for (const int stop = std::min(n, i + long_run); i < stop; ++i)
          target[places_[i] - shift] += source[i];
  }

  bool factor_columns(Span columns) {
    constexpr int narrow = 8;
    if (columns.end - columns.begin <= narrow) {
      for (int j = columns.begin; j < columns.end; ++j)
        if (!factor_column(columns.begin, j))
          return false;
      return true;
    }
    const int middle = columns.begin + ((columns.end - columns.begin) / 2 + narrow - 1) / narrow * narrow;
    if (!factor_columns({columns.begin, middle}))
      return false;
    for (int side = 0; side < n_sides_; ++side)
      subtract_columns(panels_[side], other_panel(side), {middle, columns.end}, {columns.begin, middle}, true,
                       panels_[side].column(middle) + middle, panels_[side].height);
    return factor_columns({middle, columns.end});
  }

  /// The columns before `begin` have been subtracted. R's diagonal gets the pivot's sign.
  bool factor_column(int begin, int j) {
    const int height = panels_[0].height;
    for (int side = 0; side < n_sides_; ++side)
      for (int k = begin; k < j; ++k) {
        double* __restrict target = panels_[side].column(j);
        const double* __restrict source = panels_[side].column(k);
        const double weight = other_panel(side).column(k)[j];
        for (int i = j; i < height; ++i)
          target[i] -= weight * source[i];
      }
    const double pivot = panels_[0].column(j)[j];
    if (!std::isnormal(pivot) || (pivot < 0 && n_sides_ == 1))
      return false;
    const double scale = 1 / std::sqrt(std::abs(pivot));
    other_panel(0).column(j)[j] = pivot;
    for (int side = 0; side < n_sides_; ++side) {
      double* column = panels_[side].column(j);
      const double factor = side == 0 ? std::copysign(scale, pivot) : scale;
      for (int i = j; i < height; ++i)
        column[i] *= factor;
    }
    return true;
  }

  void form_update(std::size_t s, int side) {
    const Update update = update_of(s, side);
    const int width = nodes_[s].width;
    for (int j = 0; j < update.n; j += update.block_width())
      subtract_columns(panels_[side], other_panel(side),
                       {width + j, width + std::min(update.n, j + update.block_width())}, {0, width}, false,
                       update.column(j) + j, update.n - j);
  }

  void add_to_complement(std::size_t s, Vector& complement) {
    const std::size_t n = order_.size() - n_first_;
    const std::int64_t* rows = rows_below(s);
    for (int j = 0; j < n_below(s); ++j) {
      const double* lower = update_of(s, 0).column(j);
      const double* upper = update_of(s, n_sides_ - 1).column(j);
      for (int i = j; i < n_below(s); ++i)
        complement[(rows[j] - n_first_) * n + rows[i] - n_first_] += lower[i];
      for (int i = j + 1; i < n_below(s); ++i)
        complement[(rows[i] - n_first_) * n + rows[j] - n_first_] += upper[i];
    }
  }

  const SparseRows& matrix_;
  const std::vector<int>& order_;
  const std::vector<Supernode>& nodes_;
  int n_sides_, n_first_;
  /// Of an unknown in the order, and of such a position in the present front.
  std::vector<int> position_, place_;
  /// The last first.
  std::vector<std::vector<int>> children_;
  /// In the arena.
  std::vector<std::size_t> offsets_, panel_offsets_;
  LargeArray<double> arena_;
  std::array<Supernode, 2> panels_{};
  std::vector<int> places_, run_ends_;
  /// In each row of the front, where the last column was found. A node's components follow each other there.
  std::vector<std::size_t> mirror_places_;
};

} // namespace

bool eliminate_supernodes(const SparseRows& matrix, Symmetry symmetry, const std::vector<int>& order,
                          const std::vector<Supernode>& nodes, const SupernodeSink& sink, Vector& complement) {
  return Elimination(matrix, symmetry, order, nodes).run(sink, complement);
}

} // namespace emapr
