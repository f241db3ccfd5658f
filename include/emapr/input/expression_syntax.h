#pragma once

#include <emapr/input/origin.h>

#include <string>
#include <vector>

namespace emapr {

struct Token {
  enum class Kind { number, name, sign };
  Kind kind = Kind::sign;
  /// As muParser spells it.
  std::string text;
};

/// Any text has tokens: a character that belongs to no number or name is a sign.
std::vector<Token> tokenize(const std::string& text);

/// The names that an expression may use.
struct Symbols {
  std::vector<std::string> values;
  std::vector<std::string> functions;
};

/// Refuses what muParser would misread, such as "0,5" and "x = 1", or would explain badly.
void check_syntax(const std::string& text, const Symbols& symbols, const Origin& origin);

} // namespace emapr
