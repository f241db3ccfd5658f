#include <emapr/base/text.h>
#include <emapr/input/expressions/expression_syntax.h>
#include <emapr/input/limits.h>
#include <emapr/input/text/characters.h>
#include <emapr/input/text/spelling.h>

#include <set>

namespace emapr {
namespace {

bool is_digit(char byte) {
  return byte >= '0' && byte <= '9';
}

bool begins_name(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_';
}

/// These loops stop at the string's final null.
std::size_t end_of_number(const std::string& text, std::size_t at) {
  while (is_digit(text[at]) || text[at] == '.')
    ++at;
  if (text[at] != 'e' && text[at] != 'E')
    return at;
  std::size_t exponent = at + (text[at + 1] == '+' || text[at + 1] == '-' ? 2 : 1);
  while (is_digit(text[exponent]))
    at = ++exponent;
  return at;
}

Token token_at(const std::string& text, std::size_t at) {
  if (is_digit(text[at]) || text[at] == '.')
    return {Token::Kind::number, text.substr(at, end_of_number(text, at) - at)};
  if (begins_name(text[at])) {
    std::size_t end = at;
    while (begins_name(text[end]) || is_digit(text[end]))
      ++end;
    return {Token::Kind::name, text.substr(at, end - at)};
  }
  for (const char* sign : {"**", "<=", ">=", "==", "!=", "&&", "||"})
    if (text.compare(at, 2, sign) == 0)
      return {Token::Kind::sign, sign};
  return {Token::Kind::sign, character_at(text, at)};
}

/// The comma of "0,5".
bool may_be_decimal_comma(const Token& previous, const Token& comma, const Token& next) {
  return previous.kind == Token::Kind::number && next.kind == Token::Kind::number && !comma.follows_space &&
         !next.follows_space && (previous.text + next.text).find('.') == std::string::npos;
}

class SyntaxCheck {
public:
  SyntaxCheck(const std::string& text, const Symbols& symbols, const Origin& origin)
      : in_text_(" in " + quote(trim(text))), symbols_(symbols), origin_(origin) {}

  void run(const std::vector<Token>& tokens) {
    const Token none;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      const Token& previous = i > 0 ? tokens[i - 1] : none;
      const Token& next = i + 1 < tokens.size() ? tokens[i + 1] : none;
      if (tokens[i].kind == Token::Kind::name)
        check_name(tokens[i].text, next);
      else if (tokens[i].kind == Token::Kind::sign)
        check_sign(tokens[i].text, previous);
      if (tokens[i].text == ",")
        check_argument_comma(may_be_decimal_comma(previous, tokens[i], next));
      if (ends_value(tokens[i]) && (next.kind != Token::Kind::sign || next.text == "("))
        origin_.refuse("an operator is missing between " + quote(tokens[i].text) + " and " + quote(next.text) +
                       in_text_ + ". Write a product as 2*x, a list as 1, 2, a field as x; y, and give no units.");
    }
    if (groups_.size() > 1)
      origin_.refuse("a '(' is not closed" + in_text_ + ". Add the ')'.");
  }

private:
  /// The whole expression, or a pair of parentheses.
  struct Group {
    /// Empty if the parentheses call none.
    std::string function;
    bool has_comparison = false;
    bool has_doubtful_comma = false;
    bool has_clear_comma = false;
  };

  bool ends_value(const Token& token) const {
    return token.kind == Token::Kind::sign ? token.text == ")" : symbols_.functions.count(token.text) == 0;
  }

  void check_name(const std::string& name, const Token& next) const {
    const bool is_called = next.text == "(";
    if (symbols_.functions.count(name) > 0) {
      if (!is_called)
        origin_.refuse(quote(name) + in_text_ + " is a function. Write " + name + "(...).");
    } else if (!symbols_.has_value(name)) {
      if (is_called)
        origin_.refuse("unknown function " + quote(name) + in_text_ + "." +
                       suggestion(name, {symbols_.functions.begin(), symbols_.functions.end()}) +
                       " 'emapr --print-parameters' lists the functions.");
      std::vector<std::string> values(symbols_.built_in_values.begin(), symbols_.built_in_values.end());
      for (const auto& constant : symbols_.constants)
        values.push_back(constant.first);
      origin_.refuse("unknown symbol " + quote(name) + in_text_ + "." + suggestion(name, values) +
                     " Define your own symbols with 'set constants = name = value'.");
    }
  }

  /// Other functions notice a decimal comma by the number of their arguments.
  void check_argument_comma(bool is_doubtful) {
    static const std::set<std::string> variadic{"min", "max", "sum", "avg"};
    Group& call = groups_.back();
    (is_doubtful ? call.has_doubtful_comma : call.has_clear_comma) = true;
    if (call.has_doubtful_comma && call.has_clear_comma && variadic.count(call.function) > 0)
      origin_.refuse("there may be a decimal comma" + in_text_ +
                     ". Write a point (0.5), or else a space after the comma.");
  }

  void check_sign(const std::string& sign, const Token& previous) {
    static const std::set<std::string> arithmetic{"+", "-", "*", "/", "^"};
    static const std::set<std::string> comparisons{"<", ">", "<=", ">=", "==", "!="};
    static const std::set<std::string> separators{"&&", "||", "?", ":", ","};
    if (sign == "(") {
      if (groups_.size() > limits::expression_nesting)
        origin_.refuse(format("parentheses are nested deeper than the limit of %zu", limits::expression_nesting) +
                       in_text_ + ". Simplify the expression.");
      groups_.push_back({previous.kind == Token::Kind::name ? previous.text : ""});
    } else if (sign == ")") {
      if (groups_.size() == 1)
        origin_.refuse("a ')' has no '('" + in_text_ + ". Remove it, or add the '('.");
      groups_.pop_back();
    } else if (sign == "," && groups_.back().function.empty()) {
      origin_.refuse("there is a comma" + in_text_ + ". If it is a decimal comma, write a point (0.5). The " +
                     "components of a field are separated by semicolons, and stand in no parentheses.");
    } else if (sign == "%" || (previous.text == "/" && (sign == "/" || sign == "*"))) {
      origin_.refuse("the operators" + in_text_ + " have no meaning. A comment begins with '#', and 5% is 0.05.");
    } else if (sign == "=") {
      origin_.refuse("there is an assignment" + in_text_ + ". Give only the value; to compare, write '=='.");
    } else if (comparisons.count(sign) > 0) {
      if (groups_.back().has_comparison)
        origin_.refuse("comparisons are chained" + in_text_ + ". Write 'a < x && x < b'.");
      groups_.back().has_comparison = true;
    } else if (separators.count(sign) > 0) {
      groups_.back().has_comparison = false;
    } else if (arithmetic.count(sign) == 0) {
      origin_.refuse("the character " + quote(sign) + in_text_ +
                     " has no meaning here. Use numbers, names in ASCII letters, + - * / ^ and round parentheses.");
    }
  }

  std::string in_text_;
  const Symbols& symbols_;
  const Origin& origin_;
  std::vector<Group> groups_{Group{}};
};

} // namespace

std::vector<Token> tokenize(const std::string& text) {
  const std::string plain = plain_characters(text);
  std::vector<Token> tokens;
  for (std::size_t at = 0; at < plain.size();) {
    Token token = token_at(plain, at);
    token.follows_space = at > 0 && plain[at - 1] == ' ';
    at += token.text.size();
    if (token.text == "**")
      token.text = "^";
    else if (token.text == "&" || token.text == "|")
      token.text += token.text;
    if (token.text != " ")
      tokens.push_back(token);
  }
  return tokens;
}

std::vector<Token> checked_tokens(const std::string& text, const Symbols& symbols, const Origin& origin) {
  std::vector<Token> tokens = tokenize(text);
  if (tokens.empty())
    origin.refuse("a value is empty. Give it, or remove the extra separator.");
  std::size_t length = 0;
  for (const Token& token : tokens)
    length += token.text.size();
  if (length > limits::expression_characters)
    origin.refuse(quote(trim(text)) +
                  format(" is too long: the limit is %zu characters without spaces. Shorten it with constants.",
                         limits::expression_characters));
  // The variables keep their case: T is more likely a constant that was forgotten.
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const std::string lower = fold_case(tokens[i].text);
    const bool is_called = i + 1 < tokens.size() && tokens[i + 1].text == "(";
    if (!symbols.has_value(tokens[i].text) && (lower == "pi" || (is_called && symbols.functions.count(lower) > 0)))
      tokens[i].text = lower;
  }
  SyntaxCheck(text, symbols, origin).run(tokens);
  return tokens;
}

} // namespace emapr
