#include "harness/course_traces/course_trace.hpp"

#include "harness/course_traces/rep.hpp"
#include "harness/course_traces/script.hpp"

namespace heapvet {

std::optional<Trace> parse_course_trace(std::string_view text) {
  if (auto trace = parse_rep(text)) return trace;
  return parse_course_script(text);
}

}  // namespace heapvet
