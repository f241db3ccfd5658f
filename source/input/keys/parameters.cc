#include <emapr/base/assert.h>
#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/input/expressions/constants.h>
#include <emapr/input/keys/field_keys.h>
#include <emapr/input/keys/keywords.h>
#include <emapr/input/keys/parameters.h>
#include <emapr/input/keys/scalar_names.h>
#include <emapr/input/text/characters.h>

#include <deal.II/base/parameter_handler.h>

#include <functional>
#include <sstream>

namespace emapr {

struct Parameters::Handler : dealii::ParameterHandler {
  /// Calls `work` with the name of the key, from inside its subsection.
  void at(const std::string& path, const std::function<void(const std::string&)>& work) {
    const KeyPath parts = KeyPath::parse(path);
    int depth = 0;
    for (const std::string& title : {parts.section, parts.title})
      if (!title.empty()) {
        enter_subsection(title);
        ++depth;
      }
    work(parts.name);
    for (; depth > 0; --depth)
      leave_subsection();
  }
};

Parameters::Parameters(const Statements& statements, ProgramData given)
    : handler_(std::make_unique<Handler>()), given_(std::move(given)) {
  check_scalar_names(statements);
  const std::vector<std::string> scalars = statements.scalar_names();
  for (const Key& key : all_keys())
    if (has_titles(key.section))
      for (const TitledSubsection& subsection : statements.subsections_of(key.section))
        for (const std::string& name : key.names_for(scalars)) {
          const std::string path = KeyPath{key.section, subsection.title, name}.text();
          declare(path, statements.file);
          origins_[path].line = subsection.origin.line;
        }
    else
      declare(KeyPath{key.section, "", key.name}.text(), statements.file);

  for (const Assignment& assignment : statements.assignments)
    assign(assignment);

  const std::vector<ConstantDefinition> definitions = constant_definitions(statements);
  constants_ = evaluate_constants(definitions);
  set("constants", to_string(definitions));
  const Value functions = (*this)["functions"];
  functions_ = read_functions(functions.text(), constants_, functions.origin());
  if (!given_.histories->empty()) {
    fixed_constants_ = constants_;
    Definitions changing = take_changing(definitions, *given_.histories, fixed_constants_);
    changing_functions_ = read_functions(functions.text(), fixed_constants_, functions.origin(), std::move(changing));
  }
  for (const TitledSubsection& scalar : statements.subsections_of(scalar_section))
    if (constants_.count(scalar.title) + functions_.count(scalar.title) > 0)
      scalar.origin.refuse("a constant or a function has this name too. Rename one of them.");
}

Parameters::~Parameters() = default;

void Parameters::declare(const std::string& path, const std::string& file) {
  const Key& key = key_at(path);
  handler_->at(path, [&](const std::string& name) {
    if (key.choices.empty())
      handler_->declare_entry(name, key.fallback.text, dealii::Patterns::Anything(), key.meaning);
    else // The empty choice stands for a key that is not set.
      handler_->declare_entry(name, key.fallback.text, dealii::Patterns::Selection("|" + join(key.choice_names(), "|")),
                              key.meaning);
  });
  origins_[path] = {file, 0, false, path};
}

void Parameters::assign(const Assignment& assignment) {
  const auto& [text, origin] = assignment;
  const Key& key = key_at(origin.key);
  if (text.empty() && !key.fallback.text.empty())
    origin.refuse("the value is missing. Give one, or remove the key to get " + quote(key.fallback.text) + ".");
  if (given_.functions.count(text) > 0 && field_key_at(origin.key) == nullptr)
    origin.refuse("this key cannot take a function. Give a number or a text.");
  set(origin.key, key.choices.empty() || text.empty() ? text : known_choice(key, text, origin));
  origins_[origin.key] = origin;
}

void Parameters::set(const std::string& path, const std::string& text) {
  EMAPR_ASSERT(origins_.count(path) == 1);
  handler_->at(path, [&](const std::string& name) { handler_->set(name, text); });
}

PointFunction Parameters::function_for(const std::string& text, const Origin& origin) const {
  if (text.rfind(ProgramData::function_word, 0) != 0)
    return {};
  const auto found = given_.functions.find(text);
  if (found == given_.functions.end())
    origin.refuse("this was a function of the program that ran the case. Run that program, or give a formula.");
  return [function = found->second, is_vector = field_key_at(origin.key)->is_vector,
          origin](int dim, const std::vector<Point>& points, double t) {
    try {
      return function(dim, is_vector ? dim : 1, points, t);
    } catch (const InputError& error) {
      origin.refuse(error.what());
    }
  };
}

Value Parameters::operator[](const std::string& path) const {
  const Key& key = key_at(path);
  const Origin& origin = origins_.at(path);
  std::string text;
  handler_->at(path, [&](const std::string& name) { text = handler_->get(name); });
  if (text.empty() && key.fallback.is_required) {
    const KeyPath parts = KeyPath::parse(path);
    origin.refuse("this key is required. Write 'set " + key.name + " = ...' in the subsection " +
                  quote(parts.title.empty() ? parts.section : parts.title) + "." +
                  (key.choices.empty() ? "" : " The choices are: " + join(key.choice_names(), ", ") + "."));
  }
  if (!given_.histories->empty() && is_data_key(path))
    return {text, origin, fixed_constants_, changing_functions_, function_for(text, origin)};
  return {text, origin, constants_, functions_, function_for(text, origin)};
}

std::string Parameters::case_text() const {
  std::ostringstream text;
  handler_->print_parameters(text, dealii::ParameterHandler::ShortPRM | dealii::ParameterHandler::KeepDeclarationOrder);
  return replace_all(replace_all(text.str(), "#", "\\#"), " \n", "\n");
}

} // namespace emapr
