#pragma once

#include <emapr/input/expressions/expression_syntax.h>
#include <emapr/input/expressions/formula_graph.h>

#include <functional>

namespace emapr {

/// Adds a formula to a graph, from its checked tokens. `node_of` gives the value of each name but pi. An InputError
/// begins with the origin, and quotes the text.
FormulaGraph::Node parse_formula(const std::vector<Token>& tokens,
                                 const std::function<FormulaGraph::Node(const std::string&)>& node_of,
                                 const std::string& text, const Origin& origin, FormulaGraph& graph);

} // namespace emapr
