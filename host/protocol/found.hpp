#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

#include "harness/compose/random.hpp"
#include "harness/trace/text.hpp"
#include "invariants/rule.hpp"

// How the command and the driver both keep a campaign's traces.

namespace heapvet {

/// A file name that depends on the contents alone, so that no two jobs keep the same thing twice.
inline std::string content_name(std::string_view contents) {
  std::uint64_t hash = 0;
  for (const char byte : contents) hash = Random::mix(hash + static_cast<unsigned char>(byte) + 1);
  return fmt::format("{:016x}", hash);
}

inline std::string found_file_name(const Rule& rule, const Trace& trace) {
  return fmt::format("{}-{}.trace", rule.name, content_name(to_text(trace)));
}

}  // namespace heapvet
