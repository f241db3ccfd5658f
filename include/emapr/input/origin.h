#pragma once

#include <string>

namespace emapr {

/// Where a value was set, for messages.
struct Origin {
  std::string file;
  /// 0 for a default, or for a value from the command line.
  int line = 0;
  bool from_command_line = false;
  /// "physical properties/body force"
  std::string key;

  /// "case.prm, line 12, 'physical properties/body force': " and the cause.
  std::string message(const std::string& cause) const;

  /// Throws an InputError with that message.
  [[noreturn]] void refuse(const std::string& cause) const;
};

} // namespace emapr
