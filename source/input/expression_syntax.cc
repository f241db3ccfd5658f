#include <emapr/input/characters.h>
#include <emapr/input/expression_syntax.h>
#include <emapr/input/spelling.h>

#include <algorithm>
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

bool is_listed(const std::string& name, const std::vector<std::string>& names) {
  return std::find(names.begin(), names.end(), name) != names.end();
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
      if (ends_value(tokens[i]) && (next.kind != Token::Kind::sign || next.text == "("))
        origin_.refuse("an operator is missing between " + quote(tokens[i].text) + " and " + quote(next.text) +
                       in_text_ + ". Write a product as 2*x, and give no units.");
    }
    if (groups_.size() > 1)
      origin_.refuse("a '(' is not closed" + in_text_ + ". Add the ')'.");
  }

private:
  /// The whole expression, or a pair of parentheses.
  struct Group {
    bool is_call = false;
    bool has_comparison = false;
  };

  bool ends_value(const Token& token) const {
    return token.kind == Token::Kind::sign ? token.text == ")" : !is_listed(token.text, symbols_.functions);
  }

  void check_name(const std::string& name, const Token& next) const {
    const bool is_called = next.text == "(";
    if (is_listed(name, symbols_.functions)) {
      if (!is_called)
        origin_.refuse(quote(name) + in_text_ + " is a function. Write " + name + "(...).");
    } else if (!is_listed(name, symbols_.values)) {
      if (is_called)
        origin_.refuse("unknown function " + quote(name) + in_text_ + "." + suggestion(name, symbols_.functions) +
                       " 'emapr --print-parameters' lists the functions.");
      origin_.refuse("unknown symbol " + quote(name) + in_text_ + "." + suggestion(name, symbols_.values) +
                     " Define your own symbols with 'set constants = name = value'.");
    }
  }

  void check_sign(const std::string& sign, const Token& previous) {
    static const std::set<std::string> arithmetic{"+", "-", "*", "/", "^"};
    static const std::set<std::string> comparisons{"<", ">", "<=", ">=", "==", "!="};
    static const std::set<std::string> separators{"&&", "||", "?", ":", ","};
    if (sign == "(") {
      groups_.push_back({previous.kind == Token::Kind::name, false});
    } else if (sign == ")") {
      if (groups_.size() == 1)
        origin_.refuse("a ')' has no '('" + in_text_ + ". Remove it, or add the '('.");
      groups_.pop_back();
    } else if (sign == "," && !groups_.back().is_call) {
      origin_.refuse("there is a comma" + in_text_ + ". If it is a decimal comma, write a point (0.5). The " +
                     "components of a field are separated by semicolons, and a list has no parentheses.");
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

void check_syntax(const std::string& text, const Symbols& symbols, const Origin& origin) {
  const std::vector<Token> tokens = tokenize(text);
  if (tokens.empty())
    origin.refuse("a value is empty. Give it, or remove the extra separator.");
  SyntaxCheck(text, symbols, origin).run(tokens);
}

} // namespace emapr
