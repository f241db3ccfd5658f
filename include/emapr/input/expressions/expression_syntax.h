#pragma once

#include <emapr/input/origin.h>

#include <map>
#include <set>
#include <string>
#include <vector>

namespace emapr {

/// A number, a name or an operator of a formula.
struct Token {
  enum class Kind { number, name, sign };
  Kind kind = Kind::sign;
  /// With ^ for **, and && for &.
  std::string text;
  bool follows_space = false;
};

/// Any text has tokens: a character that belongs to no number or name is a sign.
std::vector<Token> tokenize(const std::string& text);

/// The names that an expression may use.
struct Symbols {
  /// The variables and pi.
  const std::set<std::string>& built_in_values;
  const std::set<std::string>& functions;
  const std::map<std::string, double>& constants;

  bool has_value(const std::string& name) const { return built_in_values.count(name) + constants.count(name) > 0; }
};

/// The tokens of an expression, with pi and the functions in lower case. Refuses the usual mistakes, such as
/// "0,5" and "x = 1".
std::vector<Token> checked_tokens(const std::string& text, const Symbols& symbols, const Origin& origin);

} // namespace emapr
