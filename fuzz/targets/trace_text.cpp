// Text is either refused with a TraceError, or is a trace that survives being written and read.

#include <fmt/core.h>

#include <cstdlib>

#include "harness/trace/bytes.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

void expect_same_text(const Trace& trace, const Trace& copy, std::string_view route) {
  if (to_text(trace) == to_text(copy)) return;
  fmt::print(stderr, "heapvet: {} changed\n{}into\n{}", route, to_text(trace), to_text(copy));
  std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view input(reinterpret_cast<const char*>(data), size);

  const Trace decoded = tidy(decode_trace(input));
  expect_same_text(decoded, tidy(decode_trace(encode_trace(decoded))), "encoding");
  expect_same_text(decoded, parse_trace(to_file_text(decoded)), "writing decoded bytes");

  Trace parsed;
  try {
    parsed = parse_trace(input);
  } catch (const TraceError&) {
    return 0;
  }
  expect_same_text(parsed, parse_trace(to_file_text(parsed)), "writing");
  return 0;
}

}  // namespace heapvet
