#pragma once

#include <emapr/input/keys/value.h>
#include <emapr/input/program_data.h>
#include <emapr/input/syntax/statements.h>

#include <map>
#include <memory>
#include <string>

namespace emapr {

/// The text in force for every key, held by deal.II's ParameterHandler, and where it came from.
class Parameters {
public:
  /// Evaluates the constants and the functions. Refuses an unknown choice, and an empty value for a key with a default.
  explicit Parameters(const Statements& statements, ProgramData given = {});
  ~Parameters();
  Parameters(const Parameters&) = delete;
  Parameters& operator=(const Parameters&) = delete;

  /// The value at a path such as "time/step". Refuses a required key that is not set.
  Value operator[](const std::string& path) const;

  /// Changes the text of a key, and keeps its origin.
  void set(const std::string& path, const std::string& text);

  const std::map<std::string, Origin>& origins() const { return origins_; }

  const Constants& constants() const { return constants_; }

  /// Every key, as a case file.
  std::string case_text() const;

private:
  void declare(const std::string& path, const std::string& file);
  void assign(const Assignment& assignment);
  PointFunction function_for(const std::string& text, const Origin& origin) const;

  /// Hides deal.II's header, which is slow to compile.
  struct Handler;
  std::unique_ptr<Handler> handler_;
  std::map<std::string, Origin> origins_;
  ProgramData given_;
  Constants constants_;
  Definitions functions_;
  /// The same for the keys of data, which read a constant that has a history as a function of t.
  Constants fixed_constants_;
  Definitions changing_functions_;
};

} // namespace emapr
