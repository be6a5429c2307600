#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <boost/core/noncopyable.hpp>
#include <cstdio>
#include <string_view>

namespace heapvet {

/// One line on stderr, if that is a terminal: redrawn by each `show`, and wiped at the end.
class ProgressLine : boost::noncopyable {
 public:
  ProgressLine() = default;
  ~ProgressLine() { wipe(); }

  static bool is_visible() { return isatty(STDERR_FILENO) != 0; }

  void show(std::string_view text) {
    shown_ = is_visible();
    if (shown_) fmt::print(stderr, "\r\033[K{}", text);
  }

  void wipe() {
    if (shown_) std::fputs("\r\033[K", stderr);
    shown_ = false;
  }

 private:
  bool shown_ = false;
};

}  // namespace heapvet
