// By recursive descent. From the loosest to the tightest: ? :, ||, &&, comparisons, + and −, * and /, a sign, ^.
#include <emapr/base/text.h>
#include <emapr/input/expressions/expression_functions.h>
#include <emapr/input/expressions/formula_parser.h>
#include <emapr/input/text/characters.h>

#include <charconv>
#include <cmath>

namespace emapr {
namespace {

class FormulaParser {
  using Node = FormulaGraph::Node;

public:
  FormulaParser(const std::vector<Token>& tokens, const std::function<Node(const std::string&)>& node_of,
                const std::string& text, const Origin& origin, FormulaGraph& graph)
      : tokens_(tokens), node_of_(node_of), text_(text), origin_(origin), graph_(graph) {}

  Node whole() {
    const Node node = conditional();
    if (next_ < tokens_.size())
      refuse_next();
    return node;
  }

private:
  [[noreturn]] void refuse(const std::string& cause) const {
    origin_.refuse("cannot read " + quote(trim(text_)) + ". " + cause);
  }

  [[noreturn]] void refuse_next() const {
    if (next_ == tokens_.size())
      refuse("It ends too early. Complete it, or continue the line with '\\'.");
    refuse("Check its operators and parentheses: " + quote(tokens_[next_].text) + " is out of place.");
  }

  bool take(const char* sign) {
    const bool is_next = next_ < tokens_.size() && tokens_[next_].text == sign;
    next_ += is_next ? 1 : 0;
    return is_next;
  }

  void expect(const char* sign) {
    if (!take(sign))
      refuse_next();
  }

  Node choose(Node condition, Node a, Node b) { return graph_.apply(Operation::choose, condition, a, b); }
  Node truth_of(Node a) { return choose(a, graph_.number(1), graph_.number(0)); }

  Node conditional() {
    const Node condition = disjunction();
    if (!take("?"))
      return condition;
    const Node if_true = conditional();
    expect(":");
    return choose(condition, if_true, conditional());
  }

  Node disjunction() {
    Node node = conjunction();
    while (take("||"))
      node = choose(node, graph_.number(1), truth_of(conjunction()));
    return node;
  }

  Node conjunction() {
    Node node = comparison();
    while (take("&&"))
      node = choose(node, truth_of(comparison()), graph_.number(0));
    return node;
  }

  Node comparison() {
    const Node left = sum();
    for (const auto& [ascends, descends, operation] :
         {std::tuple{"<", ">", Operation::less}, std::tuple{"<=", ">=", Operation::less_equal}}) {
      if (take(ascends))
        return graph_.apply(operation, left, sum());
      if (take(descends))
        return graph_.apply(operation, sum(), left);
    }
    if (take("=="))
      return graph_.apply(Operation::equal, left, sum());
    if (take("!="))
      return choose(graph_.apply(Operation::equal, left, sum()), graph_.number(0), graph_.number(1));
    return left;
  }

  Node sum() {
    Node node = product();
    while (true)
      if (take("+"))
        node = graph_.apply(Operation::add, node, product());
      else if (take("-"))
        node = graph_.apply(Operation::subtract, node, product());
      else
        return node;
  }

  Node product() {
    Node node = signed_power();
    while (true)
      if (take("*"))
        node = graph_.apply(Operation::multiply, node, signed_power());
      else if (take("/"))
        node = graph_.apply(Operation::divide, node, signed_power());
      else
        return node;
  }

  Node signed_power() {
    const bool is_negative = !take("+") && take("-");
    Node node = operand();
    if (take("^"))
      node = graph_.apply(Operation::power, node, signed_power());
    return is_negative ? graph_.apply(Operation::multiply, graph_.number(-1), node) : node;
  }

  Node operand() {
    if (take("(")) {
      const Node inner = conditional();
      expect(")");
      return inner;
    }
    if (next_ == tokens_.size() || tokens_[next_].kind == Token::Kind::sign)
      refuse_next();
    const Token& token = tokens_[next_++];
    if (token.kind == Token::Kind::number)
      return graph_.number(literal(token.text));
    if (!take("("))
      return token.text == "pi" ? graph_.number(M_PI) : node_of_(token.text);
    std::vector<Node> arguments;
    while (!take(")")) {
      if (!arguments.empty())
        expect(",");
      arguments.push_back(conditional());
    }
    return call(token.text, arguments);
  }

  double literal(const std::string& digits) const {
    double value = 0;
    const char* end = digits.data() + digits.size();
    const auto [stop, error] = std::from_chars(digits.data(), end, value);
    const bool underflows = error == std::errc::result_out_of_range && digits.find('-') != std::string::npos;
    if (stop != end || (error != std::errc() && !underflows))
      refuse("Correct the number at " + quote(digits) + ".");
    return value;
  }

  Node call(const std::string& name, const std::vector<Node>& arguments) {
    const int unary = find_unary_function(name);
    const bool is_binary = name == "pow" || name == "atan2";
    const std::size_t least = is_binary ? 2 : name == "if" ? 3 : 1;
    if (arguments.size() < least)
      refuse(quote(name) + " has too few arguments. Separate them with commas.");
    if (arguments.size() > least && (unary >= 0 || least > 1))
      refuse(quote(name) + " has too many arguments. If one has a decimal comma, write a point.");
    if (unary >= 0)
      return graph_.call(unary, arguments[0]);
    if (is_binary)
      return graph_.apply(name == "pow" ? Operation::power : Operation::atan2, arguments[0], arguments[1]);
    if (name == "if")
      return choose(arguments[0], arguments[1], arguments[2]);
    Node node = arguments[0];
    for (auto other = arguments.begin() + 1; other != arguments.end(); ++other)
      node = name == "min"   ? choose(graph_.apply(Operation::less, *other, node), *other, node)
             : name == "max" ? choose(graph_.apply(Operation::less, node, *other), *other, node)
                             : graph_.apply(Operation::add, node, *other);
    return name == "avg" ? graph_.apply(Operation::divide, node, graph_.number(static_cast<double>(arguments.size())))
                         : node;
  }

  const std::vector<Token>& tokens_;
  const std::function<Node(const std::string&)>& node_of_;
  const std::string& text_;
  const Origin& origin_;
  FormulaGraph& graph_;
  std::size_t next_ = 0;
};

} // namespace

FormulaGraph::Node parse_formula(const std::vector<Token>& tokens,
                                 const std::function<FormulaGraph::Node(const std::string&)>& node_of,
                                 const std::string& text, const Origin& origin, FormulaGraph& graph) {
  return FormulaParser(tokens, node_of, text, origin, graph).whole();
}

} // namespace emapr
