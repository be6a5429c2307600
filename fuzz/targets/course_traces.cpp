// A `.rep` file or a course's script is declined, refused with a TraceError, or gives a trace that
// can be saved and read again.

#include <fmt/core.h>

#include <cstdlib>

#include "harness/course_traces/course_trace.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::optional<Trace> parsed;
  try {
    parsed = parse_course_trace({reinterpret_cast<const char*>(data), size});
  } catch (const TraceError&) {
    return 0;
  }
  if (!parsed) return 0;
  const std::string saved = to_file_text(*parsed);
  try {
    if (parse_trace(saved).calls.size() == parsed->calls.size()) return 0;
    fmt::print(stderr, "heapvet: calls were lost in saving and reading\n{}", saved);
  } catch (const TraceError& error) {
    fmt::print(stderr, "heapvet: the saved trace cannot be read: {}\n{}", error.what(), saved);
  }
  std::abort();
}

}  // namespace heapvet
