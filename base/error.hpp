#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <system_error>

namespace heapvet {

enum ExitStatus { kPassed = 0, kFailed = 1, kNotChecked = 2, kInternalError = 3 };

/// Something that the user can mend; the message names the cause. Any other exception is our
/// defect.
class UserError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  template <class First, class... Rest>
  UserError(fmt::format_string<const First&, const Rest&...> sentence, const First& first,
            const Rest&... rest)
      : runtime_error(fmt::format(sentence, first, rest...)) {}
};

inline std::string errno_text(int number) { return std::generic_category().message(number); }

}  // namespace heapvet
