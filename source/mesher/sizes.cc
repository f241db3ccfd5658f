#include "sizes.h"

#include "remesh.h"

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>
#include <queue>

namespace emapr::mesher {
namespace {

constexpr double equilateral_area = 0.433;

double usable_memory() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0)
    bytes = std::min<double>(bytes, limit.rlim_cur);
  if (double limit = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> limit)
    bytes = std::min(bytes, limit);
  return bytes;
}

/// A compact shape gets a few thousand cells.
double default_size(const Surface& surface) {
  return std::cbrt(surface.volume()) / 8;
}

/// Whether the patch turns by more than a sharp edge does, within `step` of the facet's centre. Unlike a curvature from
/// the angles between facets, this is not misled by slivers or noise.
bool bends_within(const Projector& projector, int facet, double step) {
  const Surface& surface = projector.surface();
  const Triangle triangle = surface.triangle(surface.facets[facet]);
  const Vector center = centroid(triangle), normal = surface.normal(facet), tangent = unit(triangle[1] - triangle[0]);
  constexpr int n_directions = 4;
  for (int i = 0; i < n_directions; ++i) {
    const double direction = M_PI * i / n_directions;
    const Vector way = step * (std::cos(direction) * tangent + std::sin(direction) * cross(normal, tangent));
    double turn = 0;
    for (const Vector& end : {center + way, center - way}) {
      const Vector chord = projector.on_patch(end, surface.facets[facet].patch, normal).point - center;
      turn += std::asin(std::clamp(dot(unit(chord), normal), -1.0, 1.0));
    }
    if (std::abs(turn) > 1.03 * sharp_angle)
      return true;
  }
  return false;
}

/// About the radius of curvature, within the bounds.
double bend_length(const Projector& projector, int facet, double low, double high) {
  if (!bends_within(projector, facet, high))
    return infinity;
  while (high > 1.1 * low) {
    const double middle = std::sqrt(low * high);
    (bends_within(projector, facet, middle) ? high : low) = middle;
  }
  return high;
}

} // namespace

SizeField::SizeField(const Surface& surface, double size)
    : largest_(size > 0 ? size : default_size(surface)),
      samples_(bisected(surface, std::max(default_size(surface) / 2, std::sqrt(surface.area()) / 150))),
      tree_(samples_.tree()), sizes_(samples_.points.size(), largest_) {
  if (size > 0) {
    limit_by_curvature(1, std::min(size, default_size(surface) / 8));
    grade();
  } else {
    limit_by_curvature(2, largest_ / 30);
    limit_by_gaps(largest_ / 30);
    grade();
    keep_count_moderate();
  }
  smallest_ = infinity;
  largest_ = 0;
  for (const Facet& facet : samples_.facets)
    for (const int vertex : facet.vertices) {
      smallest_ = std::min(smallest_, sizes_[vertex]);
      largest_ = std::max(largest_, sizes_[vertex]);
    }
}

double SizeField::operator()(const Vector& point) const {
  if (smallest_ == largest_)
    return largest_;
  const FacetTree::Nearest nearest = tree_.nearest(point);
  double size = 0;
  for (int i = 0; i < 3; ++i)
    size += nearest.weights[i] * sizes_[samples_.facets[nearest.facet].vertices[i]];
  return size;
}

void SizeField::refine_at(const std::vector<Vector>& points) {
  const std::vector<double> old = sizes_;
  for (const Vector& point : points)
    for (const int vertex : samples_.facets[tree_.nearest(point).facet].vertices) {
      sizes_[vertex] = 0.4 * old[vertex];
      smallest_ = std::min(smallest_, sizes_[vertex]);
    }
  grade();
}

void SizeField::limit_by_curvature(double cells_per_bend, double floor) {
  const Projector projector(samples_);
  // One probe serves a cell of a grid, whose spacing is halved until it is below the size found.
  std::map<std::array<long, 5>, double> probes;
  for (std::size_t index = 0; index < samples_.facets.size(); ++index) {
    const Facet& facet = samples_.facets[index];
    const Vector center = centroid(samples_.triangle(facet)) - samples_.points[0];
    double size = 0;
    for (int level = 0; size < std::ldexp(largest_, -level); ++level) {
      const Vector cell = std::ldexp(2 / largest_, level) * center;
      const auto [entry, is_new] =
          probes.try_emplace({std::lround(cell.x), std::lround(cell.y), std::lround(cell.z), facet.patch, level});
      if (is_new)
        entry->second = bend_length(projector, index, cells_per_bend * floor, cells_per_bend * largest_);
      size = entry->second / cells_per_bend;
    }
    for (const int vertex : facet.vertices)
      sizes_[vertex] = std::min(sizes_[vertex], size);
  }
}

void SizeField::limit_by_gaps(double floor) {
  constexpr double cells_across = 4;
  const double reach = cells_across * largest_;
  for (std::size_t index = 0; index < samples_.facets.size(); ++index) {
    const Facet& facet = samples_.facets[index];
    const Vector start = centroid(samples_.triangle(facet)), inward = -1 * samples_.normal(index);
    tree_.for_each_crossing(start, start + reach * inward, [&](int other, double along) {
      // Only a wall that faces this one makes a gap: a corner's other side
      // does not.
      if (along > 1e-5 && dot(samples_.normal(other), inward) > 0.8)
        for (const int vertex : facet.vertices)
          sizes_[vertex] = std::min(sizes_[vertex], std::max(floor, along * reach / cells_across));
    });
  }
}

/// Bounds the slope of the size, by Dijkstra's algorithm.
void SizeField::grade() {
  constexpr double slope = 0.35;
  std::vector<std::vector<int>> neighbors(sizes_.size());
  for (const Facet& facet : samples_.facets)
    for (int i = 0; i < 3; ++i)
      neighbors[facet.vertices[i]].push_back(facet.vertices[(i + 1) % 3]);
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> queue;
  for (std::size_t vertex = 0; vertex < sizes_.size(); ++vertex)
    queue.emplace(sizes_[vertex], vertex);
  while (!queue.empty()) {
    const auto [size, vertex] = queue.top();
    queue.pop();
    if (size == sizes_[vertex])
      for (const int other : neighbors[vertex])
        if (const double bound = size + slope * samples_.length({vertex, other}); bound < sizes_[other]) {
          sizes_[other] = bound;
          queue.emplace(bound, other);
        }
  }
}

double SizeField::n_triangles() const {
  double count = 0;
  for (const Facet& facet : samples_.facets) {
    const double size = (sizes_[facet.vertices[0]] + sizes_[facet.vertices[1]] + sizes_[facet.vertices[2]]) / 3;
    count += samples_.area(facet) / (equilateral_area * size * size);
  }
  return count;
}

/// First takes up to half of the cells from every gap and bend, and then gives up the smallest details.
void SizeField::keep_count_moderate() {
  constexpr double moderate = 5000, most = 12000;
  const double factor = std::clamp(std::sqrt(n_triangles() / moderate), 1.0, 2.0);
  for (double& size : sizes_)
    size *= factor;
  for (double floor = *std::min_element(sizes_.begin(), sizes_.end()); n_triangles() > most;) {
    floor *= 1.1;
    for (double& size : sizes_)
      size = std::max(size, floor);
  }
}

void check_cell_count(double volume, double area, double size) {
  // What meshing alone takes. The solver takes more, but may have several machines.
  constexpr double bytes_per_cell = 2000, cells_per_cube = 4.7;
  const double count = std::max(cells_per_cube * volume / size, area / equilateral_area) / size / size;
  if (const double room = usable_memory() / bytes_per_cell; !(count <= room))
    throw InputError("would have about " + rounded(count) + " cells of size " + rounded(size) +
                     ", but the memory holds only " + rounded(room) +
                     ". Choose a larger 'mesh/size', which is in the file's units.");
}

std::string note_on_sizes(double smallest, double largest) {
  const std::string range = (smallest < 0.8 * largest ? rounded(smallest) + " to " : "") + rounded(largest);
  return "Chose cells of size " + range + ", in the file's units. 'mesh/size' changes that.";
}

} // namespace emapr::mesher
