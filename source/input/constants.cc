#include <emapr/base/text.h>
#include <emapr/input/characters.h>
#include <emapr/input/constants.h>
#include <emapr/input/expression_syntax.h>

#include <algorithm>
#include <set>

namespace emapr {
namespace {

ConstantDefinition parse_definition(const std::string& text, const Origin& origin) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || text.find(';') != std::string::npos)
    origin.refuse(quote(text) + " is not one definition. Write 'name = value', with commas between definitions " +
                  "and a decimal point in numbers.");
  const std::string name = trim(text.substr(0, equals));
  const std::vector<Token> tokens = tokenize(name);
  if (tokens.size() != 1 || tokens[0].kind != Token::Kind::name)
    origin.refuse(quote(name) + " cannot be a name. Use ASCII letters, digits and '_', and begin with a letter.");
  if (is_built_in_name(tokens[0].text))
    origin.refuse(quote(name) + " is built in, and cannot be defined. Remove it, or choose another name.");
  return {tokens[0].text, trim(text.substr(equals + 1)), origin};
}

bool uses_any(const std::string& formula, const std::set<std::string>& names) {
  const std::vector<Token> tokens = tokenize(formula);
  return std::any_of(tokens.begin(), tokens.end(), [&](const Token& token) { return names.count(token.text) > 0; });
}

int count_mentions(const std::string& name, const Statements& statements) {
  int count = 0;
  for (const auto& [value, origin] : statements.assignments)
    for (const Token& token : tokenize(value))
      count += token.text == name ? 1 : 0;
  return count;
}

} // namespace

std::vector<ConstantDefinition> constant_definitions(const Statements& statements) {
  std::vector<ConstantDefinition> definitions;
  for (const auto& [value, origin] : statements.assignments) {
    if (origin.key != "constants" || value.empty())
      continue;
    std::set<std::string> names;
    for (const std::string& text : split_list(value)) {
      const ConstantDefinition definition = parse_definition(text, origin);
      if (!names.insert(definition.name).second)
        origin.refuse(quote(definition.name) + " is defined twice. Keep only one definition.");
      const auto earlier = std::find_if(definitions.begin(), definitions.end(),
                                        [&](const ConstantDefinition& other) { return other.name == definition.name; });
      if (earlier == definitions.end())
        definitions.push_back(definition);
      else
        *earlier = definition;
    }
  }
  for (const ConstantDefinition& definition : definitions)
    if (definition.origin.from_command_line && count_mentions(definition.name, statements) == 1)
      definition.origin.refuse("the case has no constant " + quote(definition.name) +
                               ", and nothing uses it. Check its spelling and letter case.");
  return definitions;
}

Constants evaluate_constants(const std::vector<ConstantDefinition>& definitions) {
  std::set<std::string> pending;
  for (const ConstantDefinition& definition : definitions)
    pending.insert(definition.name);

  Constants constants;
  for (std::size_t before = 0; before != pending.size();) {
    before = pending.size();
    for (const auto& [name, formula, origin] : definitions)
      if (pending.count(name) > 0 && !uses_any(formula, pending)) {
        const double value = evaluate_number(formula, constants, origin);
        constants.emplace(name, value);
        pending.erase(name);
      }
  }
  for (const auto& [name, formula, origin] : definitions)
    if (pending.count(name) > 0)
      origin.refuse("the definitions of " + quote(join({pending.begin(), pending.end()}, ", ")) +
                    " go in a circle. Give one of them a number.");
  return constants;
}

std::string to_string(const std::vector<ConstantDefinition>& definitions) {
  std::vector<std::string> texts;
  texts.reserve(definitions.size());
  for (const ConstantDefinition& definition : definitions)
    texts.push_back(definition.name + " = " + definition.formula);
  return join(texts, ", ");
}

} // namespace emapr
