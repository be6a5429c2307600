#pragma once

// Public interface: build on this header.

#include <stdexcept>
#include <string>
#include <string_view>

#include "harness/trace/trace.hpp"

namespace heapvet {

inline constexpr unsigned kTraceTextVersion = 1;

/// Its message names the cause, and the line where there is one.
class TraceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Reads UTF-8 trace text with LF line ends. Throws TraceError.
Trace parse_trace(std::string_view text);

std::string to_text(const Trace& trace, const Call& call);

/// One call a line, with no version line: version 1 is what text without one means.
std::string to_text(const Trace& trace);

/// The same under a `heapvet-trace 1` line, as a file should have it.
std::string to_file_text(const Trace& trace);

/// Whether the word is this lower-case keyword, typed in any case.
bool is_keyword(std::string_view word, std::string_view keyword);

}  // namespace heapvet
