#pragma once

#include <string>

namespace emapr {

/// What a key that holds a field can take beside a formula.
struct FieldKey {
  bool is_vector;
  /// Whether it is data that each step evaluates anew if they depend on t, at no cost to the matrices. Such a key
  /// follows a constant that changes during the run.
  bool is_data;
};

/// Null unless the key at this path can take a program's function.
const FieldKey* field_key_at(const std::string& path);

inline bool is_data_key(const std::string& path) {
  const FieldKey* field = field_key_at(path);
  return field != nullptr && field->is_data;
}

} // namespace emapr
