#pragma once

#include <emapr/mesh/mesh.h>

namespace emapr {

/// The indices of this rank's cells, along the Morton curve through their centres. Collective.
std::vector<int> morton_order(const Mesh& mesh);

/// For each of them a rank, so that all get pieces of that curve with about equal work. Collective.
std::vector<int> balanced_ranks(const Mesh& mesh);

/// Keeps the order within each kind. Periodic sides must not be joined yet, since their faces name cells by index.
void put_curved_cells_last(Mesh& mesh);

} // namespace emapr
