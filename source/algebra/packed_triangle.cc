#include <emapr/algebra/packed_triangle.h>
#include <emapr/base/simd.h>

#include <algorithm>
#include <array>

namespace emapr {
namespace {

constexpr std::ptrdiff_t tile = 4;

std::ptrdiff_t n_tiles(std::ptrdiff_t n_rows) {
  return (n_rows + tile - 1) / tile;
}

std::size_t panel_size(int height, int width) {
  return (1 + n_tiles(height - width)) * tile * width;
}

/// The narrow panel comes first, so that all tiles of a node begin at the same rows.
int first_panel_width(int width) {
  return (width - 1) % static_cast<int>(tile) + 1;
}

/// x starts at the panel's diagonal, and has room for whole tiles. Returns the next panel.
template <int n, typename Entry>
const Entry* eliminate_panel(const Entry* entries, std::ptrdiff_t height, double* x) {
  Quad solved{};
  for (int j = 0; j < n; ++j)
    solved += load_quad(entries + j * tile) * x[j];
  entries += n * tile;
  for (int j = 0; j < n; ++j)
    x[j] = solved[j];
  for (std::ptrdiff_t i = n; i < height; i += tile, entries += n * tile) {
    Quad value = load_quad(x + i);
    for (int j = 0; j < n; ++j)
      value -= load_quad(entries + j * tile) * solved[j];
    store_quad(value, x + i);
  }
  return entries;
}

/// The same with the transpose, from the panel's end. Returns its start.
template <int n, typename Entry>
const Entry* substitute_panel(const Entry* entries, std::ptrdiff_t height, double* x) {
  std::array<Quad, n> sums{};
  for (std::ptrdiff_t i = n + (n_tiles(height - n) - 1) * tile; i >= n; i -= tile) {
    entries -= n * tile;
    for (int j = 0; j < n; ++j)
      sums[j] += load_quad(entries + j * tile) * load_quad(x + i);
  }
  entries -= n * tile;
  Quad rest{};
  for (int j = 0; j < n; ++j)
    rest[j] = x[j] - sum_of_quad(sums[j]);
  Quad solved{};
  for (int j = 0; j < n; ++j)
    solved[j] = sum_of_quad(load_quad(entries + j * tile) * rest);
  __builtin_memcpy(x, &solved, n * sizeof(double));
  return entries;
}

} // namespace

template <typename Entry>
PackedTriangle<Entry>::PackedTriangle(const std::vector<Supernode>& nodes) {
  std::size_t n_entries = 0;
  for (const Supernode& node : nodes) {
    nodes_.push_back({node.first, node.width, node.height});
    rows_.insert(rows_.end(), node.rows + node.width, node.rows + node.height);
    work_.resize(std::max<std::size_t>(work_.size(), node.height + tile));
    for (int first = 0, n = first_panel_width(node.width); first < node.width; first += n, n = tile)
      n_entries += panel_size(node.height - first, n);
  }
  entries_.reserve(n_entries);
}

template <typename Entry>
void PackedTriangle<Entry>::store(const Supernode& node) {
  if (node.first == 0)
    entries_.clear();
  for (int first = 0, n = first_panel_width(node.width); first < node.width; first += n, n = tile)
    append_panel(node, first, n);
}

template <typename Entry>
void PackedTriangle<Entry>::append_panel(const Supernode& node, int first, int width) {
  const std::size_t start = entries_.size();
  entries_.resize(start + panel_size(node.height - first, width));
  for (int j = 0; j < width; ++j) {
    Entry* packed = &entries_[start + j * tile];
    std::array<double, tile> inverse{};
    inverse[j] = 1;
    for (int i = j; i < width; ++i) {
      for (int k = j; k < i; ++k)
        inverse[i] -= node.column(first + k)[first + i] * inverse[k];
      inverse[i] /= node.column(first + i)[first + i];
    }
    const auto put = [&](const double* source, std::ptrdiff_t n) {
      for (std::ptrdiff_t i = 0; i < tile; ++i)
        packed[i] = i < n ? static_cast<Entry>(source[i]) : 0;
      packed += tile * width;
    };
    put(inverse.data(), tile);
    const double* below = node.column(first + j) + first + width;
    const std::ptrdiff_t n = node.height - first - width;
    for (std::ptrdiff_t i = 0; i + tile <= n; i += tile)
      put(below + i, tile);
    if (n % tile > 0)
      put(below + n - n % tile, n % tile);
  }
}

template <typename Entry>
void PackedTriangle<Entry>::forward(double* x) const {
  constexpr std::array narrow{eliminate_panel<1, Entry>, eliminate_panel<2, Entry>, eliminate_panel<3, Entry>,
                              eliminate_panel<4, Entry>};
  const Entry* entries = entries_.data();
  const int* rows = rows_.data();
  double* local = work_.data();
  for (const auto& [first, width, height] : nodes_) {
    std::copy_n(x + first, width, local);
    std::fill(local + width, local + height + tile, 0);
    const int n = first_panel_width(width);
    entries = narrow[n - 1](entries, height, local);
    for (int j = n; j < width; j += tile)
      entries = eliminate_panel<tile>(entries, height - j, local + j);
    std::copy_n(local, width, x + first);
    for (int i = width; i < height; ++i)
      x[*rows++] += local[i];
  }
}

template <typename Entry>
void PackedTriangle<Entry>::backward(double* x) const {
  constexpr std::array narrow{substitute_panel<1, Entry>, substitute_panel<2, Entry>, substitute_panel<3, Entry>,
                              substitute_panel<4, Entry>};
  const Entry* entries = entries_.data() + entries_.size();
  const int* rows = rows_.data() + rows_.size();
  double* local = work_.data();
  for (auto node = nodes_.rbegin(); node != nodes_.rend(); ++node) {
    const auto [first, width, height] = *node;
    store_quad(Quad{}, local + height);
    for (int i = height - 1; i >= width; --i)
      local[i] = x[*--rows];
    std::copy_n(x + first, width, local);
    const int n = first_panel_width(width);
    for (int j = width - static_cast<int>(tile); j >= n; j -= tile)
      entries = substitute_panel<tile>(entries, height - j, local + j);
    entries = narrow[n - 1](entries, height, local);
    std::copy_n(local, width, x + first);
  }
}

template class PackedTriangle<float>;
template class PackedTriangle<double>;

} // namespace emapr
