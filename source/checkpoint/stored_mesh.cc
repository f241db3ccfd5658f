#include <emapr/checkpoint/stored_mesh.h>

#include <emapr/base/mpi.h>
#include <emapr/base/text.h>

#include <sstream>

namespace emapr {
namespace {

constexpr const char* corner_section = "mesh/corners";
constexpr const char* bend_section = "mesh/bends";
constexpr const char* detail_section = "mesh/details";
constexpr const char* period_section = "mesh/periods";
constexpr const char* rules_section = "mesh/rules";
constexpr const char* fit_section = "mesh/fit";
constexpr const char* lineage_section = "mesh/lineage";
constexpr const char* label_section = "mesh/labels";
constexpr const char* boundary_name_section = "mesh/boundary names";
constexpr const char* region_name_section = "mesh/region names";
constexpr double word = 0x1p32;

int count_edges(int dim) {
  return dim * (dim + 1) / 2;
}

Vector corners_in_block(const Mesh& mesh, const CellBlocks& blocks) {
  Vector values;
  for (const Cell& cell : mesh.cells)
    for (int corner = 0; corner <= mesh.dim; ++corner)
      std::copy_n(mesh.vertex(cell, corner).begin(), mesh.dim, std::back_inserter(values));
  return blocks.to_block(values, (mesh.dim + 1) * mesh.dim);
}

Vector bends_in_block(const Mesh& mesh, const CellBlocks& blocks) {
  Vector values;
  for (const Cell& cell : mesh.cells) {
    const Bends bends = shape_of(mesh, cell).bends;
    for (int edge = 0; edge < count_edges(mesh.dim); ++edge)
      std::copy_n(bends[edge].begin(), mesh.dim, std::back_inserter(values));
  }
  return blocks.to_block(values, count_edges(mesh.dim) * mesh.dim);
}

Vector details_in_block(const Mesh& mesh, const CellBlocks& blocks, std::size_t n) {
  Vector values;
  for (const Cell& cell : mesh.cells) {
    Details details = shape_of(mesh, cell).details;
    details.resize(n);
    for (const Point& detail : details)
      std::copy_n(detail.begin(), mesh.dim, std::back_inserter(values));
  }
  return blocks.to_block(values, static_cast<int>(n) * mesh.dim);
}

/// For each cell: its region, whether it is solid, and Cell::boundary.
Vector labels_in_block(const Mesh& mesh, const CellBlocks& blocks) {
  Vector values;
  for (const Cell& cell : mesh.cells) {
    values.insert(values.end(), {static_cast<double>(cell.region), cell.is_solid() ? 1.0 : 0.0});
    values.insert(values.end(), cell.boundary.begin(), cell.boundary.begin() + mesh.dim + 1);
  }
  return blocks.to_block(values, mesh.dim + 3);
}

/// A line for each, with its id and its name.
std::string names_text(const std::vector<BoundaryLabel>& labels) {
  std::string text;
  for (const BoundaryLabel& label : labels)
    text += std::to_string(label.id) + ' ' + label.name + '\n';
  return text;
}

std::vector<BoundaryLabel> stored_names(const Checkpoint& checkpoint, const char* section) {
  const auto text = checkpoint.texts.find(section);
  std::istringstream lines(text == checkpoint.texts.end() ? "" : text->second);
  std::vector<BoundaryLabel> labels;
  for (BoundaryLabel label; lines >> label.id && lines.ignore() && std::getline(lines, label.name);)
    labels.push_back(label);
  return labels;
}

void take_labels(const Checkpoint& checkpoint, Mesh& mesh) {
  mesh.boundaries = stored_names(checkpoint, boundary_name_section);
  mesh.regions = stored_names(checkpoint, region_name_section);
  const double* next = checkpoint.cell_values(label_section, mesh.dim + 3).data();
  bool is_sound = true;
  const auto take = [&](double least, double most) {
    const double value = *next++;
    is_sound = is_sound && least <= value && value <= most;
    return is_sound ? static_cast<int>(value) : 0;
  };
  for (Cell& cell : mesh.cells) {
    cell.region = take(-word / 2, word / 2 - 1);
    cell.piece = take(0, 1) == 1 ? Cell::solid_piece : 0;
    for (int face = 0; face <= mesh.dim; ++face)
      cell.boundary[face] = take(Cell::inner_face, static_cast<double>(mesh.boundaries.size()) - 1);
  }
  if (mpi::any(!is_sound, mesh.comm))
    throw DamagedCheckpoint("its cells' labels are out of range");
}

/// How many a cell has.
std::size_t count_details(const Checkpoint& checkpoint) {
  const auto section = checkpoint.cells.find(detail_section);
  if (section == checkpoint.cells.end())
    return 0;
  for (int degree = 3; degree <= checkpoint.order; ++degree)
    if (const std::size_t n = lattice(checkpoint.dim, degree).size();
        static_cast<int>(n) * checkpoint.dim == section->second.width)
      return n;
  throw DamagedCheckpoint("its cells' maps have no degree");
}

/// The translation of each periodic side onto its partner, and the rows of its rotation if it has one.
Vector periods(const Mesh& mesh) {
  Vector values;
  for (const PeriodicSide& side : mesh.periodic_sides) {
    if (side.sign != 0)
      values.insert(values.end(), side.motion.translation.begin(), side.motion.translation.end());
    for (const Point& row : side.motion.rotation.rows)
      if (side.is_turned())
        values.insert(values.end(), row.begin(), row.end());
  }
  return values;
}

/// What one of them lacks counts as zero.
double largest_gap(const Vector& a, const Vector& b, MPI_Comm comm) {
  double gap = 0;
  for (std::size_t i = 0; i < std::max(a.size(), b.size()); ++i)
    gap = std::max(gap, std::abs((i < a.size() ? a[i] : 0) - (i < b.size() ? b[i] : 0)));
  return mpi::max(gap, comm);
}

std::string element_text(const ElementSizes& sizes) {
  const char* name = !sizes.is_split ? "bubble" : sizes.order == 1 ? "guzman-neilan" : "scott-vogelius";
  return format("the element '%s' of order %d", name, sizes.order);
}

std::string mesh_text(int dim, std::int64_t n_cells) {
  return format("a %dD mesh of %s cells", dim, std::to_string(n_cells).c_str());
}

} // namespace

Checkpoint stored_mesh(const Space& space, const CellBlocks& blocks) {
  const Mesh& mesh = space.mesh();
  Checkpoint checkpoint{mesh.n_global_cells, mesh.dim, space.sizes().order, space.sizes().is_split, {}, {}, {}};
  checkpoint.numbers[period_section] = periods(mesh);
  checkpoint.numbers[rules_section] = {static_cast<double>(mesh.rules)};
  checkpoint.cells[corner_section] = {(mesh.dim + 1) * mesh.dim, 0, corners_in_block(mesh, blocks)};
  checkpoint.cells[label_section] = {mesh.dim + 3, 0, labels_in_block(mesh, blocks)};
  checkpoint.texts[boundary_name_section] = names_text(mesh.boundaries);
  checkpoint.texts[region_name_section] = names_text(mesh.regions);
  if (mpi::any(!mesh.bends.empty(), mesh.comm))
    checkpoint.cells[bend_section] = {count_edges(mesh.dim) * mesh.dim, 0, bends_in_block(mesh, blocks)};
  if (const std::size_t n = lattice(mesh.dim, mesh.shape_degree).size(); mesh.shape_degree > 2)
    checkpoint.cells[detail_section] = {static_cast<int>(n) * mesh.dim, 0, details_in_block(mesh, blocks, n)};
  if (mesh.forest) {
    checkpoint.numbers[fit_section] = {mesh.forest->fit.gap, mesh.forest->fit.may_remesh ? 1.0 : 0.0};
    CellSection& lineages = checkpoint.cells[lineage_section] = {3};
    for (const auto& [root, path] : mesh.forest->leaves)
      lineages.values.insert(lineages.values.end(), {static_cast<double>(root), static_cast<double>(path >> 32U),
                                                     static_cast<double>(path & 0xffffffffU)});
  }
  return checkpoint;
}

std::optional<WallFit> stored_fit(const Checkpoint& checkpoint) {
  const auto fit = checkpoint.numbers.find(fit_section);
  if (fit == checkpoint.numbers.end() || fit->second.size() != 2 || !(0 < fit->second[0] && fit->second[0] < 1))
    return std::nullopt;
  return WallFit{fit->second[0], fit->second[1] != 0};
}

std::vector<Lineage> stored_leaves(const Checkpoint& checkpoint) {
  const Vector& values = checkpoint.cell_values(lineage_section, 3);
  const auto whole = [&](std::size_t i) {
    return 0 <= values[i] && values[i] < word ? static_cast<std::uint64_t>(values[i]) : 0;
  };
  std::vector<Lineage> leaves;
  for (std::size_t i = 0; i < values.size(); i += 3)
    leaves.push_back({static_cast<std::int64_t>(whole(i)), whole(i + 1) << 32U | whole(i + 2)});
  return leaves;
}

MeshRules stored_rules(const Checkpoint& checkpoint) {
  const auto rules = checkpoint.numbers.find(rules_section);
  const bool is_first =
      rules == checkpoint.numbers.end() || rules->second == Vector{static_cast<double>(MeshRules::first)};
  return is_first ? MeshRules::first : MeshRules::present;
}

std::vector<CellShape> stored_shapes(const Checkpoint& checkpoint, MPI_Comm comm) {
  const int dim = checkpoint.dim;
  const Vector& corners = checkpoint.cell_values(corner_section, (dim + 1) * dim);
  const Vector* bends =
      checkpoint.holds(bend_section) ? &checkpoint.cell_values(bend_section, count_edges(dim) * dim) : nullptr;
  const std::size_t n_details = count_details(checkpoint);
  bool is_finite = true;
  const auto point = [&](const Vector& values, std::size_t index) {
    Point x;
    std::copy_n(&values[index * dim], dim, x.begin());
    is_finite = is_finite && std::isfinite(norm(x));
    return x;
  };
  std::vector<CellShape> shapes(corners.size() / dim / (dim + 1), CellShape{dim, {}, {}});
  for (std::size_t cell = 0; cell < shapes.size(); ++cell) {
    for (int corner = 0; corner <= dim; ++corner)
      shapes[cell].corners[corner] = point(corners, cell * (dim + 1) + corner);
    for (int edge = 0; bends != nullptr && edge < count_edges(dim); ++edge)
      shapes[cell].bends[edge] = point(*bends, cell * count_edges(dim) + edge);
    for (std::size_t i = 0; i < n_details; ++i)
      shapes[cell].details.push_back(point(checkpoint.cells.at(detail_section).values, cell * n_details + i));
  }
  if (mpi::any(!is_finite, comm))
    throw DamagedCheckpoint("its mesh is not finite");
  return shapes;
}

Cell& add_loose_cell(const CellShape& shape, Mesh& mesh) {
  Cell& cell = mesh.cells.emplace_back();
  for (int corner = 0; corner <= mesh.dim; ++corner) {
    cell.vertices[corner] = static_cast<int>(mesh.vertices.size());
    mesh.vertices.push_back(shape.corners[corner]);
  }
  set_bends(mesh, cell, shape.bends, shape.details);
  return cell;
}

Mesh loose_cells(const Checkpoint& checkpoint, MPI_Comm comm) {
  const std::vector<CellShape> shapes = stored_shapes(checkpoint, comm);
  Mesh mesh;
  mesh.comm = comm;
  mesh.dim = checkpoint.dim;
  mesh.n_global_cells = checkpoint.n_cells;
  mesh.shape_degree = static_cast<int>(mpi::max(shapes.empty() ? 2 : shapes.front().degree(), comm));
  std::int64_t id = own_block(checkpoint.n_cells, comm).first;
  for (const CellShape& shape : shapes)
    add_loose_cell(shape, mesh).id = id++;
  if (checkpoint.holds(label_section))
    take_labels(checkpoint, mesh);
  return mesh;
}

std::string difference_from(const Space& space, const Checkpoint& checkpoint) {
  const Mesh& mesh = space.mesh();
  const auto contrast = [](const std::string& stored, const std::string& wanted) {
    return "it has " + stored + ", and the case " + wanted;
  };
  if (checkpoint.dim != mesh.dim || checkpoint.n_cells != mesh.n_global_cells)
    return contrast(mesh_text(checkpoint.dim, checkpoint.n_cells), mesh_text(mesh.dim, mesh.n_global_cells));
  if (element_text(checkpoint.sizes()) != element_text(space.sizes()))
    return contrast(element_text(checkpoint.sizes()), element_text(space.sizes()));

  Checkpoint own = stored_mesh(space, CellBlocks(mesh));
  const double round_off = 1e-8 * space.typical_cell_size();
  const auto gap_in = [&](const char* name) {
    const auto stored = checkpoint.cells.find(name);
    return largest_gap(own.cells[name].values, stored == checkpoint.cells.end() ? Vector() : stored->second.values,
                       mesh.comm);
  };
  if (const double gap = gap_in(corner_section); gap > round_off)
    return format("its mesh has as many cells as the case's, but their corners are up to %.3g apart", gap);
  if (const double gap = std::max(gap_in(bend_section), gap_in(detail_section)); gap > round_off)
    return format("its mesh is curved otherwise than the case's, by up to %.3g", gap);
  const auto stored = checkpoint.numbers.find(period_section);
  if (stored == checkpoint.numbers.end() || largest_gap(periods(mesh), stored->second, mesh.comm) > 1e4 * round_off)
    return "its mesh has other periodic boundaries than the case's";
  return "";
}

} // namespace emapr
