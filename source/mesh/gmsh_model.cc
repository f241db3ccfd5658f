#include <emapr/mesh/gmsh_model.h>

#include <emapr/base/error.h>

#include <gmsh.h>

#include <algorithm>

namespace emapr {
namespace {

struct GmshSession {
  GmshSession() {
    constexpr bool read_config_files = false;
    gmsh::initialize(0, nullptr, read_config_files);
    gmsh::option::setNumber("General.Terminal", 0);
  }
  ~GmshSession() { gmsh::finalize(); }
  GmshSession(const GmshSession&) = delete;
  GmshSession& operator=(const GmshSession&) = delete;
};

/// Fills raw.nodes in the order of their tags, which may have gaps, and returns those.
std::vector<std::size_t> extract_nodes(RawMesh& raw) {
  std::vector<std::size_t> tags;
  std::vector<double> coordinates, unused;
  gmsh::model::mesh::getNodes(tags, coordinates, unused, -1, -1, false, false);
  std::vector<std::pair<std::size_t, std::size_t>> order;
  for (std::size_t i = 0; i < tags.size(); ++i)
    order.emplace_back(tags[i], 3 * i);
  std::sort(order.begin(), order.end());

  tags.clear();
  for (const auto& [tag, x] : order) {
    tags.push_back(tag);
    raw.nodes.emplace_back(coordinates[x], coordinates[x + 1], coordinates[x + 2]);
  }
  return tags;
}

/// Elements of one type. Their corners come first among their nodes, at any order.
struct ElementBlock {
  std::string type_name;
  int n_corners = 0;
  /// Indices into RawMesh::nodes, of up to four corners.
  std::vector<std::array<int, 4>> corners;
};

/// Of one entity, or with -1 of all.
std::vector<ElementBlock> element_blocks(int dim, int entity, const std::vector<std::size_t>& node_tags) {
  std::vector<int> types;
  std::vector<std::vector<std::size_t>> element_tags, nodes;
  gmsh::model::mesh::getElements(types, element_tags, nodes, dim, entity);

  std::vector<ElementBlock> blocks(types.size());
  for (std::size_t b = 0; b < types.size(); ++b) {
    ElementBlock& block = blocks[b];
    int type_dim = 0, order = 0, n_nodes = 0;
    std::vector<double> unused;
    gmsh::model::mesh::getElementProperties(types[b], block.type_name, type_dim, order, n_nodes, unused,
                                            block.n_corners);
    block.corners.resize(element_tags[b].size());
    for (std::size_t e = 0; e < block.corners.size(); ++e)
      for (int c = 0; c < std::min(block.n_corners, 4); ++c) {
        const std::size_t tag = nodes[b].at(e * n_nodes + c);
        const auto found = std::lower_bound(node_tags.begin(), node_tags.end(), tag);
        if (found == node_tags.end() || *found != tag)
          throw std::runtime_error("an element has the unknown node " + std::to_string(tag));
        block.corners[e][c] = static_cast<int>(found - node_tags.begin());
      }
  }
  return blocks;
}

void extract_cells(RawMesh& raw, const std::vector<std::size_t>& node_tags) {
  std::vector<ElementBlock> blocks = element_blocks(3, -1, node_tags);
  raw.dim = blocks.empty() ? 2 : 3;
  if (blocks.empty())
    blocks = element_blocks(2, -1, node_tags);
  if (blocks.empty())
    throw InputError("has no cells, at most their boundary. Gmsh saves only what is in a physical group: put the "
                     "domain in a Physical Surface or Physical Volume, and mesh with 'gmsh -2' or 'gmsh -3'.");

  for (const ElementBlock& block : blocks) {
    const bool is_simplex = block.n_corners == raw.dim + 1;
    if (!is_simplex && block.n_corners != 4)
      throw InputError("has cells of the kind '" + block.type_name +
                       "', but emapr takes only triangles, quadrilaterals and tetrahedra. Mesh it again without "
                       "Recombine.");
    auto& cells = is_simplex ? raw.simplices : raw.quadrilaterals;
    cells.insert(cells.end(), block.corners.begin(), block.corners.end());
  }
}

void extract_faces(RawMesh& raw, const std::vector<std::size_t>& node_tags, GmshTags source) {
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities, raw.dim - 1);
  for (const auto& [dim, entity] : entities) {
    std::vector<int> tags{entity};
    if (source == GmshTags::physical_groups)
      gmsh::model::getPhysicalGroupsForEntity(dim, entity, tags);
    const std::vector<ElementBlock> blocks = element_blocks(dim, entity, node_tags);
    for (const int signed_tag : tags) {
      // A sign only turns the faces over.
      const int tag = std::abs(signed_tag);
      if (tag == RawMesh::untagged)
        continue;
      gmsh::model::getPhysicalName(dim, tag, raw.tag_names[tag]);
      for (const ElementBlock& block : blocks)
        if (block.n_corners == raw.dim)
          for (const auto& corners : block.corners)
            raw.faces.push_back({{corners[0], corners[1], corners[2]}, tag});
    }
  }
}

[[noreturn]] void refuse_as_damaged(const std::string& cause) {
  // This message of Gmsh's tells nothing but a path, which is not the user's.
  const std::string detail = cause.rfind("Error loading", 0) == 0 ? "" : ": " + cause;
  throw InputError("is damaged, or Gmsh cannot read it" + detail + ". Export or copy it again.");
}

} // namespace

RawMesh load_gmsh_model(const std::function<void()>& load, GmshTags tags) {
  const GmshSession session;
  try {
    load();
    RawMesh raw;
    const std::vector<std::size_t> node_tags = extract_nodes(raw);
    extract_cells(raw, node_tags);
    extract_faces(raw, node_tags, tags);
    return raw;
  } catch (const InputError&) {
    throw;
  } catch (const std::bad_alloc&) {
    refuse_as_damaged("its counts ask for more memory than there is");
  } catch (const std::exception& error) {
    refuse_as_damaged(error.what());
  } catch (const std::string& error) {
    refuse_as_damaged(error);
  }
}

} // namespace emapr
