// libFuzzer's entry points for any described subject.

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "fuzz/rig.hpp"
#include "harness/compose/fuzz_inputs.hpp"
#include "harness/search/shrinker.hpp"
#include "harness/trace/text.hpp"

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t room);

namespace heapvet {
namespace {

constexpr FuzzInputs kInputs{.decode = trace_of_input, .drops_whole_calls = true};
/// One mutation in this many is left to libFuzzer, which changes bytes blindly. That reaches what
/// the specification does not list, such as odd set-ups and odd alignments.
constexpr unsigned kBlindMutationOdds = 16;

Rig* fuzzed_rig = nullptr;  // Never destroyed: after a finding the subject cannot be trusted.
Trace fuzzed_trace;

/// One program serves several subjects, under the names fuzz_NAME.
Description subject_for_program(std::string_view path) {
  const std::vector<Description> subjects = described_subjects();
  if (subjects.size() == 1) return subjects.front();
  const std::string_view program = path.substr(path.rfind('/') + 1);
  std::string names;
  for (const Description& subject : subjects) {
    if (program == "fuzz_" + subject.name) return subject;
    names += " fuzz_" + subject.name;
  }
  fmt::print(stderr, "{}: this program's name chooses its subject, and must be one of:{}\n",
             program, names);
  // NOLINTNEXTLINE(concurrency-mt-unsafe): libFuzzer has not started its threads yet.
  std::exit(2);
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the next play overwrites the original.
[[noreturn]] void report_and_stop(Finding finding) {
  fuzzed_trace.calls.resize(std::min(fuzzed_trace.calls.size(), finding.call + 1));
  // Shrinking plays more traces on a faulty subject, so the finding is printed first.
  fmt::print(stderr, "\nheapvet: {}\n", headline(finding));
  const Trace shortest = shrink(fuzzed_rig->runner, fuzzed_trace, finding);
  fmt::print(stderr, "The shortest trace found:\n\n{}\n", to_file_text(shortest));
  for (const Finding& again : fuzzed_rig->runner.play(shortest)) {
    fmt::print(stderr, "# {}\n\n", headline(again));
  }
  std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** argv) {
  fuzzed_rig = new Rig(subject_for_program((*argv)[0]));
  on_sanitizer_report([] {
    fmt::print(stderr, "\nheapvet: a sanitizer stopped this trace:\n\n{}\n",
               to_file_text(fuzzed_trace));
  });
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fuzzed_trace = kInputs.read(data, size);
  const std::vector<Finding>& findings = fuzzed_rig->runner.play(fuzzed_trace);
  if (!findings.empty()) report_and_stop(findings.front());
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t room, unsigned seed) {
  if (seed % kBlindMutationOdds == 0) {
    return LLVMFuzzerMutate(data, kInputs.write(kInputs.read(data, size), data, room), room);
  }
  return kInputs.mutate(fuzzed_rig->runner.specification(), data, size, room, seed);
}

extern "C" std::size_t LLVMFuzzerCustomCrossOver(const std::uint8_t* first, std::size_t first_size,
                                                 const std::uint8_t* second,
                                                 std::size_t second_size, std::uint8_t* out,
                                                 std::size_t room, unsigned seed) {
  return kInputs.cross_over(first, first_size, second, second_size, out, room, seed);
}

}  // namespace heapvet
