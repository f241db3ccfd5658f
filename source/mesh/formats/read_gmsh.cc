#include <emapr/mesh/formats/formats.h>

#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/mesh/formats/gmsh_numbers.h>
#include <emapr/mesh/formats/gmsh_types.h>

#include <algorithm>
#include <limits>
#include <set>

namespace emapr {
namespace {

/// The nodes of a file, whose labels may have gaps and come in any order.
class LabelledNodes {
public:
  void add(std::int64_t label, const Point& position) { pending_.emplace_back(label, position); }

  /// Gives the added nodes their indices, in the order of their labels, so that all formats give the same mesh.
  void end_section(const MeshScanner& scanner) {
    std::sort(pending_.begin(), pending_.end());
    for (const auto& [label, position] : pending_) {
      indices_.emplace_back(label, static_cast<int>(positions_.size()));
      positions_.push_back(position);
    }
    pending_ = {};
    std::sort(indices_.begin(), indices_.end());
    for (std::size_t i = 1; i < indices_.size(); ++i)
      if (indices_[i].first == indices_[i - 1].first &&
          positions_[indices_[i].second] != positions_[indices_[i - 1].second])
        scanner.refuse("the section that ends there has two nodes numbered " + std::to_string(indices_[i].first));
  }

  int index_of(std::int64_t label, const MeshScanner& scanner) const {
    const auto found = std::lower_bound(indices_.begin(), indices_.end(), std::pair(label, 0));
    if (found == indices_.end() || found->first != label)
      scanner.refuse("an element has the unknown node " + std::to_string(label));
    return found->second;
  }

  std::vector<Point> positions() && { return std::move(positions_); }

private:
  std::vector<std::pair<std::int64_t, Point>> pending_;
  std::vector<std::pair<std::int64_t, int>> indices_;
  std::vector<Point> positions_;
};

class GmshParser {
public:
  explicit GmshParser(std::string_view bytes) : scanner_(bytes), numbers_(scanner_) {}

  RawMesh parse() && {
    // Gmsh ignores text between the sections.
    for (auto word = scanner_.word(); !word.empty(); word = scanner_.word()) {
      scanner_.rest_of_line();
      if (word[0] != '$')
        continue;
      const std::string end = "$End" + std::string(word.substr(1));
      if (read_section(word))
        scanner_.expect(end);
      else if (!scanner_.skip_past(end))
        break;
    }
    if (!has_elements_)
      refuse_without_elements();

    RawMesh raw = std::move(elements_).finish(std::move(nodes_).positions());
    for (const auto& [group, name] : names_)
      if (group.first == raw.dim - 1)
        raw.boundary_names[group.second] = name;
      else if (group.first == raw.dim)
        raw.region_names[group.second] = name;
    raw.has_volumes = groups_.lower_bound({3, std::numeric_limits<int>::min()}) != groups_.end();
    raw.remarks = std::move(remarks_);
    raw.sources = std::move(sources_);
    if (const std::set<int>& partitions = partitions_[raw.dim]; partitions.size() == 1 && *partitions.begin() > 0) {
      raw.partition = *partitions.begin();
      raw.is_part = raw.partition > 1 || has_other_partitions_;
    }
    return raw;
  }

private:
  using Version = GmshNumbers::Version;
  /// A dimension and a number.
  using Key = std::pair<int, int>;

  [[noreturn]] static void refuse_without_elements() {
    throw InputError("is truncated, or was saved before meshing: it has no section $Elements. Mesh with 'gmsh -2' or "
                     "'gmsh -3', or copy it again.");
  }

  bool read_section(std::string_view name) {
    const bool is_version_2 = numbers_.version() == Version::v2;
    if (name == "$PhysicalNames") {
      read_names();
    } else if (name == "$Entities" && !is_version_2) {
      read_entities(false);
    } else if (name == "$PartitionedEntities" && !is_version_2) {
      read_partitioned_entities();
    } else if (name == "$Nodes" || name == "$ParametricNodes") {
      is_version_2 ? read_node_list(name != "$Nodes") : read_node_blocks();
      nodes_.end_section(scanner_);
    } else if (name == "$Elements") {
      is_version_2 ? read_element_list() : read_element_blocks();
      has_elements_ = true;
    } else if (name == "$EmaprNotes" || name == "$EmaprWarnings") {
      read_lines(name, name == "$EmaprNotes" ? remarks_.notes : remarks_.warnings);
    } else if (std::vector<std::string> lines; name == "$EmaprWallGap") {
      read_lines(name, lines);
      remarks_.wall_gap = std::abs(std::strtod(join(lines, "").c_str(), nullptr));
    } else if (name == "$EmaprSources") {
      read_lines(name, sources_);
    } else {
      return false;
    }
    return true;
  }

  void read_lines(std::string_view section, std::vector<std::string>& lines) {
    for (const std::string end = "$End" + std::string(section.substr(1)); scanner_.peek() != end;) {
      if (scanner_.peek().empty())
        scanner_.refuse_as_truncated();
      if (const std::string_view line = scanner_.rest_of_line(); !line.empty())
        lines.emplace_back(line);
    }
  }

  void read_names() {
    for (int n = scanner_.count(); n > 0; --n) {
      // Format 2.0 gives no dimension.
      const int first = scanner_.small_integer();
      const bool has_dim = scanner_.peek().substr(0, 1) != "\"";
      const int tag = std::abs(has_dim ? scanner_.small_integer() : first);
      std::string_view name = scanner_.rest_of_line();
      if (const std::size_t open = name.find('"'), close = name.rfind('"'); open != close)
        name = name.substr(open + 1, close - open - 1);
      for (const int dim : {1, 2, 3})
        if (!has_dim || dim == first)
          names_[{dim, tag}] = name;
    }
  }

  std::vector<int> read_integers() {
    std::vector<int> list;
    for (int n = numbers_.count(); n > 0; --n)
      list.push_back(numbers_.integer());
    return list;
  }

  void read_entities(bool partitioned) {
    const std::array counts{numbers_.count(), numbers_.count(), numbers_.count(), numbers_.count()};
    for (int dim = 0; dim <= 3; ++dim)
      for (int n = 0; n < counts[dim]; ++n)
        read_entity(dim, partitioned);
  }

  void read_entity(int dim, bool partitioned) {
    const int entity = numbers_.integer();
    int parent_dim = dim, parent = 0;
    if (partitioned) {
      parent_dim = numbers_.integer();
      parent = numbers_.integer();
      partitions_of_entity_[{dim, entity}] = read_integers();
    }
    numbers_.skip_reals(dim == 0 && numbers_.version() == Version::v41 ? 3 : 6);
    const std::vector<int> groups = read_integers();
    // A cut between partitions lists the groups of the cells that it runs through.
    if (parent_dim == dim)
      groups_[{dim, entity}] = groups;
    if (partitioned)
      parents_[{dim, entity}] = parent_dim == dim ? parent : 0;
    if (dim > 0)
      read_integers();
  }

  void read_partitioned_entities() {
    has_other_partitions_ = numbers_.size() > 1;
    for (int n_ghosts = numbers_.count(); n_ghosts > 0; --n_ghosts) {
      numbers_.integer();
      numbers_.integer();
    }
    read_entities(true);
  }

  Point read_position() { return {numbers_.real(), numbers_.real(), numbers_.real()}; }

  /// In format 2 it is text, even in a binary file.
  int read_list_length() {
    const int length = scanner_.count();
    scanner_.rest_of_line();
    return length;
  }

  void read_node_list(bool parametric) {
    for (int n = read_list_length(); n > 0; --n) {
      numbers_.begin_record();
      const std::int64_t label = numbers_.is_binary() ? numbers_.label() : scanner_.integer();
      nodes_.add(label, read_position());
      if (parametric) {
        const int dim = numbers_.integer();
        numbers_.integer();
        numbers_.skip_reals(dim < 3 ? dim : 0);
      }
      numbers_.end_record();
    }
  }

  int read_block_count() {
    const int n_blocks = numbers_.count();
    for (int i = numbers_.version() == Version::v41 ? 3 : 1; i > 0; --i)
      numbers_.size();
    return n_blocks;
  }

  Key read_block_entity() {
    const int first = numbers_.integer();
    const int second = numbers_.integer();
    return numbers_.version() == Version::v41 ? Key(first, second) : Key(second, first);
  }

  void read_node_blocks() {
    const bool labels_come_first = numbers_.version() == Version::v41;
    for (int block = read_block_count(); block > 0; --block) {
      const int dim = read_block_entity().first;
      const int n_parameters = numbers_.integer() != 0 ? dim : 0;
      const int n_nodes = numbers_.count();
      std::vector<std::int64_t> labels;
      for (int n = 0; n < n_nodes && labels_come_first; ++n)
        labels.push_back(numbers_.label());
      for (int n = 0; n < n_nodes; ++n) {
        const std::int64_t label = labels_come_first ? labels[n] : numbers_.label();
        nodes_.add(label, read_position());
        numbers_.skip_reals(n_parameters);
      }
    }
  }

  ElementType read_type() {
    const int number = numbers_.integer();
    const auto type = gmsh_element_type(number);
    if (!type)
      scanner_.refuse(format("the element type %d is unknown", number));
    return *type;
  }

  void read_element_nodes(ElementType type) {
    element_nodes_.resize(type.n_nodes);
    for (int& node : element_nodes_)
      node = nodes_.index_of(numbers_.is_binary() ? numbers_.label() : scanner_.integer(), scanner_);
  }

  /// The tags are the physical group, the entity, a count, and the partitions: first its own, then those of which it
  /// is a ghost. Here and below, the group's sign only turns the element over.
  void read_tags_and_nodes(ElementType type, int n_tags) {
    std::array<int, 4> tags{};
    for (int t = 0; t < n_tags; ++t)
      if (const int tag = numbers_.integer(); t < 4)
        tags[t] = tag;
    read_element_nodes(type);
    elements_.add(type, element_nodes_, std::abs(tags[0]), tags[1], tags[0] < 0);
    partitions_[topology_of(type.shape).dim].insert(tags[3]);
    has_other_partitions_ = has_other_partitions_ || (n_tags > 4 && tags[2] > 1);
  }

  void read_element_list() {
    for (int left = read_list_length(); left > 0;)
      if (numbers_.is_binary()) {
        const ElementType type = read_type();
        const int n_elements = scanner_.checked_count(numbers_.integer());
        const int n_tags = scanner_.checked_count(numbers_.integer());
        for (int e = 0; e < n_elements; ++e, --left) {
          numbers_.label();
          read_tags_and_nodes(type, n_tags);
        }
      } else {
        scanner_.begin_line();
        scanner_.integer();
        const ElementType type = read_type();
        read_tags_and_nodes(type, numbers_.integer());
        scanner_.end_line();
        --left;
      }
  }

  void read_element_blocks() {
    for (int block = read_block_count(); block > 0; --block) {
      const Key entity = read_block_entity();
      const ElementType type = read_type();
      std::vector<int> groups = groups_[entity];
      const int number = parents_.count(entity) > 0 ? parents_[entity] : entity.second;
      if (groups.empty())
        groups = {RawMesh::untagged};
      // One file of a partition may list the entities of all.
      for (const int partition : partitions_of_entity_[entity])
        partitions_[topology_of(type.shape).dim].insert(partition);
      for (int n = numbers_.count(); n > 0; --n) {
        numbers_.begin_record();
        numbers_.label();
        read_element_nodes(type);
        numbers_.end_record();
        for (const int group : groups)
          elements_.add(type, element_nodes_, std::abs(group), number, group < 0);
      }
    }
  }

  MeshScanner scanner_;
  GmshNumbers numbers_;
  std::map<Key, std::string> names_;
  /// The physical groups of each entity.
  std::map<Key, std::vector<int>> groups_;
  /// In a partitioned file: the entity of the model that each is a part of, and its partitions.
  std::map<Key, int> parents_;
  std::map<Key, std::vector<int>> partitions_of_entity_;
  /// Those that have elements, in each dimension.
  std::array<std::set<int>, 4> partitions_;
  bool has_other_partitions_ = false;
  Remarks remarks_;
  std::vector<std::string> sources_;
  LabelledNodes nodes_;
  RawElements elements_;
  std::vector<int> element_nodes_;
  bool has_elements_ = false;
};

} // namespace

bool is_gmsh(std::string_view head) {
  const std::string_view first = MeshScanner(head, true).word();
  return first == "$MeshFormat" || first == "$Comments";
}

RawMesh parse_gmsh(std::string_view bytes) {
  return GmshParser(bytes).parse();
}

} // namespace emapr
