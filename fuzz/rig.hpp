#pragma once

// Public interface: build on this header.

#include <functional>
#include <string>
#include <string_view>

#include "fuzz/description.hpp"
#include "harness/run/runner.hpp"

namespace heapvet {

/// A test fixture: a subject in this process, with its OS and its Runner.
struct Rig {
  explicit Rig(const Description& description)
      : os(description.specification.os),
        subject(description.make_subject(os)),
        runner(*subject, os, description.specification) {}

  SimulatedOs os;
  std::unique_ptr<Subject> subject;
  Runner runner;
};

/// Trace text in UTF-8 if the bytes are that; otherwise the fuzzer's encoding.
Trace trace_of_input(std::string_view bytes);

/// "fault[overlap]: b overlaps a"
std::string headline(const Finding& finding);

/// Has `last_words` called when a sanitizer is about to end the process.
void on_sanitizer_report(std::function<void()> last_words);

}  // namespace heapvet
