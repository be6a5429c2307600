#pragma once

#include <fmt/format.h>

#include "invariants/rule.hpp"

namespace heapvet {

/// A violation with a formatted message. `bytes` are the guilty ones, or empty.
template <class... Values>
Violation broken(const Rule& rule, Extent bytes, fmt::format_string<Values...> sentence,
                 Values&&... values) {
  return {&rule, fmt::format(sentence, std::forward<Values>(values)...), bytes};
}

}  // namespace heapvet
