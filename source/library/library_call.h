#pragma once

#include <emapr/base/threads.h>

#include <clocale>

namespace emapr {

/// While it lives, the solver has what the command gives it: one thread, and numbers with a decimal point.
class LibraryCall {
public:
  LibraryCall() : outer_(uselocale(c_locale())) {}
  ~LibraryCall() { uselocale(outer_); }
  LibraryCall(const LibraryCall&) = delete;
  LibraryCall& operator=(const LibraryCall&) = delete;

private:
  static locale_t c_locale() {
    static auto* const locale = newlocale(LC_ALL_MASK, "C", nullptr);
    return locale;
  }

  OneThread one_thread_;
  locale_t outer_;
};

} // namespace emapr
