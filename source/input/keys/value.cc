#include <emapr/base/assert.h>
#include <emapr/base/text.h>
#include <emapr/input/keys/keys.h>
#include <emapr/input/keys/value.h>
#include <emapr/input/limits.h>
#include <emapr/input/text/characters.h>
#include <emapr/input/text/spelling.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

namespace emapr {
namespace {

/// A final comma stays: "0," may be a number that lost its decimals.
std::string bare(const std::string& text) {
  const std::string plain = trim(plain_characters(unquote(text)));
  return plain.size() > 1 && plain.back() == ';' ? trim(plain.substr(0, plain.size() - 1)) : plain;
}

/// Of "(0, 1)" or "[0, 1]", but not of "(a + b)/2, (c)".
std::vector<std::string> entries_of(const std::string& text) {
  std::vector<std::string> entries = split_list(text);
  const std::string ends = text.empty() ? "" : std::string{text.front(), text.back()};
  if (ends == "[]" || (ends == "()" && entries.size() == 1))
    if (auto inner = split_list(text.substr(1, text.size() - 2)); inner.size() > 1)
      return inner;
  return entries;
}

} // namespace

Value::Value(std::string text, Origin origin, const Constants& constants, const Definitions& functions,
             PointFunction given)
    : text_(std::move(text)), origin_(std::move(origin)), constants_(constants), functions_(functions),
      given_(std::move(given)) {}

void Value::refuse_number(const std::string& requirement) const {
  const std::string result = exact_text(number());
  origin_.refuse("cannot be " + result + (result == text_ ? "" : " (" + quote(text_) + ")") + ". Give " + requirement +
                 ".");
}

double Value::number() const {
  return evaluate_number(bare(text_), constants_, origin_, functions_);
}

double Value::positive() const {
  const double value = number();
  if (value <= 0)
    refuse_number("a number greater than 0");
  return value;
}

double Value::non_negative() const {
  const double value = number();
  if (value < 0)
    refuse_number("a number that is not negative");
  return value;
}

double Value::fraction() const {
  const double value = number();
  if (value <= 0 || value >= 1)
    refuse_number("a number greater than 0 and less than 1");
  return value;
}

double Value::whole_number(double least, double most) const {
  EMAPR_ASSERT(least <= most);
  const double value = number();
  const double whole = std::round(value);
  // A quotient such as 0.3/0.1 misses its integer by round-off.
  if (std::abs(value - whole) > 1e-14 * std::abs(whole))
    refuse_number("a whole number");
  if (whole < least || whole > most)
    refuse_number(most < 1e6 ? format("a whole number from %g to %g", least, most)
                             : format("a whole number of at least %g, and of a size that fits in memory", least));
  return whole;
}

int Value::integer(int least, int most) const {
  return static_cast<int>(whole_number(least, most));
}

std::int64_t Value::count() const {
  return static_cast<std::int64_t>(whole_number(1, 0x1p53));
}

std::vector<Value> Value::list() const {
  const std::string text = bare(text_);
  if (text.find(';') != std::string::npos)
    origin_.refuse("there is a semicolon in " + quote(text_) +
                   ". Separate these numbers with commas, and write them with a decimal point.");
  const std::vector<std::string> texts = entries_of(text);
  if (texts.size() > limits::list_entries)
    origin_.refuse(format("the limit for a list is %zu entries. Give fewer.", limits::list_entries));
  std::vector<Value> entries;
  entries.reserve(texts.size());
  for (const std::string& entry : texts)
    entries.emplace_back(entry, origin_, constants_, functions_);
  return entries;
}

std::vector<Value> Value::groups() const {
  std::vector<Value> parts;
  for (const std::string& part : split(plain_characters(unquote(text_)), ';'))
    if (!part.empty())
      parts.emplace_back(part, origin_, constants_, functions_);
  return parts;
}

bool Value::says(const std::string& word) const {
  if (keyword(unquote(text_)) == keyword(word))
    return true;
  const bool is_only_letters = text_.find_first_of("0123456789+*/^(") == std::string::npos;
  if (is_only_letters && constants_.count(text_) == 0 && nearest(text_, {word}))
    origin_.refuse("unknown value " + quote(text_) + "." + suggestion(text_, {word}));
  return false;
}

int Value::chosen_value() const {
  const std::vector<Choice>& choices = key_at(origin_.key).choices;
  const auto found = std::find_if(choices.begin(), choices.end(), [&](const Choice& one) { return one.name == text_; });
  EMAPR_ASSERT(found != choices.end());
  return found->value;
}

Field Value::field(const Definitions& further_variables) const {
  Field result{{}, origin_, given_};
  if (!is_set() || given_)
    return result;
  Definitions definitions = functions_;
  definitions.insert(further_variables.begin(), further_variables.end());
  const std::vector<std::string> components = split(bare(text_), ';');
  for (const std::string& component : components) {
    result.components.emplace_back(component, constants_, origin_, definitions);
    if (result.components.size() > Point().size())
      origin_.refuse(format(
          "has %zu components. Give one for a scalar, or one for each dimension of the mesh, separated by semicolons.",
          components.size()));
  }
  return result;
}

Field Value::field_unless_zero() const {
  Field result = field();
  if (result.components.size() == 1 && result.is_zero())
    result.components.clear();
  return result;
}

std::filesystem::path Value::path_from(const std::filesystem::path& folder) const {
  const std::string path = replace_all(unquote(text_), "\\", "/");
  if (path.empty())
    origin_.refuse("the path is empty. Give one, or remove the key.");
  if (const char* home = std::getenv("HOME"); home != nullptr && path.rfind("~/", 0) == 0)
    return home + path.substr(1);
  return folder / path;
}

} // namespace emapr
