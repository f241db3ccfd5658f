#include <emapr/base/text.h>
#include <emapr/input/expressions/constants.h>
#include <emapr/input/expressions/expression_syntax.h>
#include <emapr/input/limits.h>
#include <emapr/input/text/characters.h>
#include <emapr/input/text/spelling.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

namespace emapr {
namespace {

ConstantDefinition parse_definition(const std::string& text, const Origin& origin) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos)
    origin.refuse(quote(text) + " is not one definition. Write 'name = value', with commas between definitions " +
                  "and a decimal point in numbers.");
  const std::string name = trim(text.substr(0, equals));
  const std::vector<Token> tokens = tokenize(name);
  if (tokens.size() != 1 || tokens[0].kind != Token::Kind::name)
    origin.refuse(quote(name) + " cannot be a name. Use ASCII letters, digits and '_', and begin with a letter.");
  if (tokens[0].text.size() > limits::name_characters)
    origin.refuse(quote(name) +
                  format(" is longer than the limit of %zu characters. Shorten it.", limits::name_characters));
  if (is_built_in_name(tokens[0].text))
    origin.refuse(quote(name) + " is built in, and cannot be defined. Remove it, or choose another name.");
  return {tokens[0].text, trim(text.substr(equals + 1)), origin};
}

std::vector<ConstantDefinition> parse_definitions(const std::string& list, const Origin& origin) {
  std::vector<ConstantDefinition> definitions;
  std::set<std::string> names;
  for (const std::string& text : split_list(replace_all(plain_characters(list), ";", ",")))
    if (!text.empty() && !names.insert(definitions.emplace_back(parse_definition(text, origin)).name).second)
      origin.refuse(quote(definitions.back().name) + " is defined twice. Keep only one definition.");
  return definitions;
}

/// The definitions that each one uses, by their indices.
std::vector<std::set<std::size_t>> dependencies(const std::vector<ConstantDefinition>& definitions) {
  std::map<std::string, std::size_t> index_of;
  for (std::size_t i = 0; i < definitions.size(); ++i)
    index_of[definitions[i].name] = i;
  std::vector<std::set<std::size_t>> used(definitions.size());
  for (std::size_t i = 0; i < definitions.size(); ++i)
    for (const Token& token : tokenize(definitions[i].formula))
      if (const auto found = index_of.find(token.text); found != index_of.end())
        used[i].insert(found->second);
  return used;
}

/// Each comes after those that it uses.
std::vector<ConstantDefinition> in_order_of_use(const std::vector<ConstantDefinition>& definitions) {
  std::vector<std::set<std::size_t>> waits_for = dependencies(definitions);
  std::vector<std::size_t> pending(definitions.size());
  std::iota(pending.begin(), pending.end(), 0);

  std::vector<ConstantDefinition> ordered;
  while (true) {
    const auto ready =
        std::find_if(pending.begin(), pending.end(), [&](std::size_t i) { return waits_for[i].empty(); });
    if (ready == pending.end())
      break;
    ordered.push_back(definitions[*ready]);
    for (std::set<std::size_t>& others : waits_for)
      others.erase(*ready);
    pending.erase(ready);
  }
  if (pending.empty())
    return ordered;
  std::set<std::string> names;
  for (const std::size_t i : pending)
    names.insert(definitions[i].name);
  definitions[pending[0]].origin.refuse("the definitions of " + quote(join({names.begin(), names.end()}, ", ")) +
                                        " go in a circle. Give one of them a number.");
}

/// A misspelt constant on the command line would otherwise change nothing, and go unnoticed.
void check_settings_are_used(const std::vector<ConstantDefinition>& definitions, const Statements& statements) {
  std::map<std::string, int> mentions;
  for (const ConstantDefinition& definition : definitions)
    if (definition.origin.from_command_line)
      mentions[definition.name] = 0;
  if (mentions.empty())
    return;
  // A case without a file has its own definitions in the first setting of the constants.
  bool is_own = std::all_of(statements.assignments.begin(), statements.assignments.end(),
                            [](const Assignment& one) { return one.origin.from_command_line; });
  for (const auto& [value, origin] : statements.assignments) {
    const int weight = origin.key == "accuracy/derivatives"                        ? 0
                       : origin.key == "constants" && std::exchange(is_own, false) ? 2
                                                                                   : 1;
    for (const Token& token : tokenize(value))
      if (const auto found = mentions.find(token.text); found != mentions.end())
        found->second += weight;
  }
  for (const ConstantDefinition& definition : definitions)
    if (definition.origin.from_command_line && mentions[definition.name] == 1)
      definition.origin.refuse("the case has no constant " + quote(definition.name) +
                               ", and nothing uses it. Check its spelling and letter case.");
}

} // namespace

std::vector<ConstantDefinition> constant_definitions(const Statements& statements) {
  std::vector<ConstantDefinition> definitions;
  for (const auto& [value, origin] : statements.assignments) {
    if (origin.key != "constants" || value.empty())
      continue;
    for (const ConstantDefinition& definition : parse_definitions(value, origin)) {
      const auto earlier = std::find_if(definitions.begin(), definitions.end(),
                                        [&](const ConstantDefinition& other) { return other.name == definition.name; });
      if (earlier == definitions.end())
        definitions.push_back(definition);
      else
        *earlier = definition;
      if (definitions.size() > limits::constants)
        origin.refuse(format("the limit is %zu constants. Define fewer.", limits::constants));
    }
  }
  check_settings_are_used(definitions, statements);
  return definitions;
}

Constants evaluate_constants(const std::vector<ConstantDefinition>& definitions) {
  Constants constants;
  for (const ConstantDefinition& definition : in_order_of_use(definitions))
    constants.emplace(definition.name, evaluate_number(definition.formula, constants, definition.origin));
  return constants;
}

Definitions take_changing(const std::vector<ConstantDefinition>& definitions, const ConstantHistories& histories,
                          Constants& constants) {
  Definitions changing;
  for (const auto& [name, formula, origin] : in_order_of_use(definitions)) {
    const auto history = histories.find(name);
    const Expression value = history == histories.end()
                                 ? Expression(formula, constants, origin, changing)
                                 : Expression(std::make_shared<const std::function<double(double)>>(
                                       [values = history->second](double t) { return (*values)(t); }));
    if (value.depends_on_time()) {
      constants.erase(name);
      changing.emplace(name, value);
    }
  }
  return changing;
}

Definitions read_functions(const std::string& text, const Constants& constants, const Origin& origin,
                           Definitions known) {
  const std::size_t n_known = known.size();
  for (const ConstantDefinition& definition : parse_definitions(text, origin)) {
    if (constants.count(definition.name) > 0)
      origin.refuse(quote(definition.name) + " is a constant too. Keep only one definition.");
    if (known.size() == n_known + limits::functions)
      origin.refuse(format("the limit is %zu functions. Define fewer.", limits::functions));
    known.emplace(definition.name, Expression(definition.formula, constants, origin, known));
  }
  return known;
}

std::set<std::string> keys_using(const std::string& constant, const Statements& statements) {
  std::map<std::string, const Assignment*> in_force;
  for (const Assignment& assignment : statements.assignments)
    in_force[assignment.origin.key] = &assignment;
  std::vector<ConstantDefinition> definitions = constant_definitions(statements);
  if (const auto functions = in_force.find("functions"); functions != in_force.end())
    for (ConstantDefinition& function : parse_definitions(functions->second->value, functions->second->origin))
      definitions.push_back(std::move(function));

  std::set<std::string> names{constant};
  const auto uses = [&](const std::string& text) {
    const std::vector<Token> tokens = tokenize(text);
    return std::any_of(tokens.begin(), tokens.end(), [&](const Token& token) { return names.count(token.text) > 0; });
  };
  for (std::size_t before = 0; std::exchange(before, names.size()) < names.size();)
    for (const ConstantDefinition& definition : definitions)
      if (uses(definition.formula))
        names.insert(definition.name);

  // These hold names and paths.
  for (const char* key : {"constants", "functions", "mesh/file", "mesh/tag files", "initial conditions/checkpoint",
                          "output/directory", "study/vary", "study/values", "accuracy/derivatives"})
    in_force.erase(key);
  std::set<std::string> keys;
  for (const auto& [key, assignment] : in_force)
    if (uses(assignment->value))
      keys.insert(key);
  return keys;
}

void require_constant(const std::string& name, const Constants& constants, const Origin& origin) {
  if (constants.count(name) > 0)
    return;
  std::vector<std::string> names;
  for (const auto& constant : constants)
    names.push_back(constant.first);
  origin.refuse("the case has no constant " + quote(name) + "." + suggestion(name, names) +
                " Define it in 'constants', and use it in the keys that are to vary.");
}

std::string to_string(const std::vector<ConstantDefinition>& definitions) {
  std::vector<std::string> texts;
  texts.reserve(definitions.size());
  for (const ConstantDefinition& definition : definitions)
    texts.push_back(definition.name + " = " + definition.formula);
  return join(texts, ", ");
}

} // namespace emapr
