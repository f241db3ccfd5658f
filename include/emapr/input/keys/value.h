#pragma once

#include <emapr/input/expression.h>

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace emapr {

/// The text of one key, and the ways to read it. Each refuses what is not of its kind.
class Value {
public:
  /// Keeps references to the constants and the functions. The last is the function that the text stands for, if any.
  Value(std::string text, Origin origin, const Constants& constants, const Definitions& functions = no_definitions(),
        PointFunction given = {});

  bool is_set() const { return !text_.empty(); }
  const Origin& origin() const { return origin_; }
  const std::string& text() const { return text_; }

  /// The finite value of a formula without variables.
  double number() const;
  double positive() const;
  double non_negative() const;
  /// Above 0 and below 1.
  double fraction() const;
  /// Both bounds are allowed. It may miss a whole number by round-off.
  int integer(int least, int most) const;
  /// At least 1, and as large as a double counts exactly.
  std::int64_t count() const;

  /// The entries between its commas.
  std::vector<Value> list() const;

  /// The parts between its semicolons; none if the key is not set.
  std::vector<Value> groups() const;
  /// True if it is this word, which may stand in place of a number.
  bool says(const std::string& word) const;

  /// The key must be set, and have choices of this enumeration.
  template <typename Enumeration>
  Enumeration choice() const {
    return static_cast<Enumeration>(chosen_value());
  }

  /// It is not set if the key is not. The case's own names win over the further variables.
  Field field(const Definitions& further_variables = no_definitions()) const;
  /// The same, and none for a lone 0.
  Field field_unless_zero() const;

  /// A path that opens from the working directory.
  std::filesystem::path path_from(const std::filesystem::path& folder) const;

private:
  double whole_number(double least, double most) const;
  int chosen_value() const;
  [[noreturn]] void refuse_number(const std::string& requirement) const;

  std::string text_;
  Origin origin_;
  const Constants& constants_;
  const Definitions& functions_;
  PointFunction given_;
};

} // namespace emapr
