#pragma once

#include <emapr/base/threads.h>

#include <array>
#include <clocale>
#include <csignal>

namespace emapr {

/// While it lives, the solver has what the command gives it: one thread, and numbers with a decimal point.
class LibraryCall {
public:
  LibraryCall() : outer_(uselocale(c_locale())) {
    for (std::size_t i = 0; i < signals.size(); ++i)
      sigaction(signals[i], nullptr, &handlers_[i]);
  }
  ~LibraryCall() {
    for (std::size_t i = 0; i < signals.size(); ++i)
      sigaction(signals[i], &handlers_[i], nullptr);
    uselocale(outer_);
  }
  LibraryCall(const LibraryCall&) = delete;
  LibraryCall& operator=(const LibraryCall&) = delete;

private:
  static locale_t c_locale() {
    static auto* const locale = newlocale(LC_ALL_MASK, "C", nullptr);
    return locale;
  }

  /// METIS borrows these, and gives back handlers that work only once.
  static constexpr std::array signals{SIGABRT, SIGTERM};

  std::array<struct sigaction, signals.size()> handlers_{};
  OneThread one_thread_;
  locale_t outer_;
};

} // namespace emapr
