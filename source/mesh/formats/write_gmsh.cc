#include <emapr/mesh/formats/write_gmsh.h>

#include <emapr/base/files.h>
#include <emapr/base/rendezvous.h>
#include <emapr/base/text.h>
#include <emapr/input/text/characters.h>
#include <emapr/mesh/building/raw_mesh.h>
#include <emapr/mesh/geometry/cell_shape.h>
#include <emapr/mesh/parallel/cell_blocks.h>
#include <emapr/mesh/repartition.h>
#include <emapr/mesh/topology/edge_numbers.h>

#include <optional>

namespace emapr {
namespace {

std::string names_section(const Mesh& mesh) {
  std::string lines;
  std::size_t count = 0;
  for (const auto* labels : {&mesh.boundaries, &mesh.surfaces, &mesh.regions})
    for (const auto& [id, name, faces] : *labels)
      if (id != RawMesh::untagged && !name.empty()) {
        lines +=
            format("%d %d \"%s\"\n", labels == &mesh.regions ? mesh.dim : mesh.dim - 1, id, on_one_line(name).c_str());
        ++count;
      }
  return format("$PhysicalNames\n%zu\n", count) + lines + "$EndPhysicalNames\n";
}

struct Node {
  std::int64_t number;
  Point position;
};

/// Lists the elements of one rank's cells, and their nodes.
class ElementLines {
public:
  explicit ElementLines(const Mesh& mesh) : mesh_(mesh) {
    if (mpi::any(std::any_of(mesh.cells.begin(), mesh.cells.end(), std::mem_fn(&Cell::is_curved)), mesh.comm))
      middles_.emplace(mesh);
    for (std::size_t vertex = 0; vertex < mesh.vertices.size(); ++vertex)
      nodes.push_back({mesh.vertex_ids[vertex], mesh.vertices[vertex]});
    for (const Cell& cell : mesh.cells) {
      for (int face = 0; face <= mesh.dim; ++face)
        if (cell.boundary[face] != Cell::inner_face || cell.surface[face] > 0)
          faces.push_back(face_line(cell, face));
      std::vector<int> corners{0, 1, 2, 3};
      corners.resize(mesh.dim + 1);
      cells.push_back(line(cell, corners, signed_volume(mesh, cell) < 0, cell.region));
    }
  }

  /// Without their numbers.
  std::vector<std::string> faces, cells;
  /// They may repeat.
  std::vector<Node> nodes;

private:
  /// With its normal pointing out of the cell.
  std::string face_line(const Cell& cell, int face) {
    std::vector<int> corners;
    for (int c = 0; c <= mesh_.dim; ++c)
      if (c != face)
        corners.push_back(c);
    return line(cell, corners, !ascending_normal_points_out(mesh_, cell, face),
                cell.surface[face] > 0 ? mesh_.surfaces[cell.surface[face] - 1].id
                                       : mesh_.boundaries[cell.boundary[face]].id);
  }

  std::string line(const Cell& cell, std::vector<int> corners, bool is_turned_over, int tag) {
    constexpr std::array shapes{ElementShape::line, ElementShape::triangle, ElementShape::tetrahedron};
    constexpr std::array<std::array<int, 3>, 2> types{{{1, 2, 4}, {8, 9, 11}}};
    if (is_turned_over)
      std::swap(corners[0], corners[1]);
    std::string text = format("%d 2 %d %d", types[middles_ ? 1 : 0][corners.size() - 2], tag, tag);
    for (const int corner : corners)
      text += ' ' + std::to_string(mesh_.vertex_ids[cell.vertices[corner]] + 1);
    if (!middles_)
      return text;
    const CellShape shape = shape_of(mesh_, cell);
    for (const auto& [i, j] : topology_of(shapes[corners.size() - 2]).edges) {
      const auto [a, b] = std::minmax(corners[i], corners[j]);
      nodes.push_back({(*middles_)(cell.vertices[a], cell.vertices[b]),
                       shape.map(0.5 * (reference_corner(a) + reference_corner(b)))});
      text += ' ' + std::to_string(nodes.back().number + 1);
    }
    return text;
  }

  const Mesh& mesh_;
  std::optional<EdgeNumbers> middles_;
};

/// Each rank gets a range of the numbers.
std::vector<std::string> node_lines(std::vector<Node> nodes, MPI_Comm comm) {
  std::int64_t end = 1;
  for (const Node& node : nodes)
    end = std::max(end, node.number + 1);
  end = static_cast<std::int64_t>(mpi::max(static_cast<double>(end), comm));
  const int n_ranks = mpi::size(comm);
  nodes = mpi::send_to_hosts(nodes, comm, [&](const Node& node) { return node.number * n_ranks / end; });
  std::stable_sort(nodes.begin(), nodes.end(), [](const Node& a, const Node& b) { return a.number < b.number; });
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < nodes.size(); ++i)
    if (const auto& [number, x] = nodes[i]; i == 0 || number != nodes[i - 1].number)
      lines.push_back(join({std::to_string(number + 1), exact_text(x[0]), exact_text(x[1]), exact_text(x[2])}, " "));
  return lines;
}

/// Text from all ranks in turn.
class SharedText {
public:
  SharedText(const std::filesystem::path& path, MPI_Comm comm) : file(path, comm), comm_(comm) {}

  std::int64_t count(const std::vector<std::string>& lines) const {
    return mpi::sum(static_cast<std::int64_t>(lines.size()), comm_);
  }
  void add_once(const std::string& text) { add(mpi::rank(comm_) == 0 ? text : ""); }

  /// If there is a first number, each line begins with one.
  void add_lines(const std::vector<std::string>& lines, std::optional<std::int64_t> first_number = {}) {
    std::int64_t place = mpi::sum_before(static_cast<std::int64_t>(lines.size()), comm_);
    std::string text;
    for (const std::string& line : lines)
      text += (first_number ? std::to_string(*first_number + place++) + ' ' : "") + line + '\n';
    add(text);
  }

  DraftFile file;

private:
  void add(const std::string& text) {
    const auto size = static_cast<std::int64_t>(text.size());
    file.write(end_ + mpi::sum_before(size, comm_), text);
    end_ += mpi::sum(size, comm_);
  }

  MPI_Comm comm_;
  std::int64_t end_ = 0;
};

/// With the cells in the order of their ids.
Mesh in_blocks(const Mesh& mesh) {
  const int n_ranks = mpi::size(mesh.comm);
  const auto [first, end] = own_block(mesh.n_global_cells, mesh.comm);
  std::map<std::int64_t, int> index_of_id;
  for (std::int64_t id = first; id < end; ++id)
    index_of_id.emplace(id, index_of_id.size());
  std::vector<int> ranks;
  ranks.reserve(mesh.cells.size());
  for (const Cell& cell : mesh.cells)
    ranks.push_back(rank_of_block(cell.id, mesh.n_global_cells, n_ranks));
  return repartition(mesh, ranks, index_of_id);
}

} // namespace

void write_gmsh(const Mesh& mesh, const std::filesystem::path& path) {
  const Mesh ordered = in_blocks(mesh);
  ElementLines elements(ordered);
  const std::vector<std::string> nodes = node_lines(std::move(elements.nodes), mesh.comm);
  SharedText text(path, mesh.comm);
  text.add_once("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + names_section(mesh) + "$Nodes\n" +
                std::to_string(text.count(nodes)) + '\n');
  text.add_lines(nodes);
  const std::int64_t n_faces = text.count(elements.faces);
  text.add_once("$EndNodes\n$Elements\n" + std::to_string(n_faces + mesh.n_global_cells) + '\n');
  text.add_lines(elements.faces, 1);
  text.add_lines(elements.cells, n_faces + 1);
  text.add_once("$EndElements\n");
  text.file.commit();
}

} // namespace emapr
