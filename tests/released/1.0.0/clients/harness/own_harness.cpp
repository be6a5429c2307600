// A harness of one's own, over Runner, Subject, Trace and search. It names what did not hold.
#include <cstdio>
#include <harness/run/runner.hpp>
#include <harness/search/search.hpp>
#include <harness/search/shrinker.hpp>
#include <harness/trace/bytes.hpp>
#include <harness/trace/text.hpp>

namespace {

using namespace heapvet;
using namespace std::string_view_literals;

int failures = 0;

void expect(bool holds, const char* what) {
  if (holds) return;
  std::printf("does not hold: %s\n", what);
  ++failures;
}
#define EXPECT(...) expect(__VA_ARGS__, #__VA_ARGS__)

/// Takes each block from the break. The faulty one hands out its first block again and again.
class BreakSubject final : public Subject {
 public:
  BreakSubject(MemorySource& os, bool faulty) : os_(os), faulty_(faulty) {}

  void reset() override { first_ = nullptr; }
  std::optional<Bytes> init(const Setup& /*setup*/) override { return 0; }
  bool free(void* /*payload*/) override { return true; }
  void* malloc(std::size_t size) override {
    void* payload = os_.move_break(static_cast<std::ptrdiff_t>((size + 7) / 8 * 8));
    if (first_ == nullptr) first_ = payload;
    return faulty_ ? first_ : payload;
  }

 private:
  MemorySource& os_;
  bool faulty_;
  void* first_ = nullptr;
};

Specification demands() {
  Specification specification;
  specification.largest_request = 256;
  specification.reuses_memory = false;
  return specification;
}

struct Bench {
  explicit Bench(bool faulty) : subject(os, faulty) {}

  SimulatedOs os{demands().os};
  BreakSubject subject;
  Runner runner{subject, os, demands()};
};

constexpr std::string_view kText = "a = malloc 24\nfree a\nb = malloc 8\nc = malloc 16\n";

void convert_traces() {
  const Trace trace = parse_trace(kText);
  EXPECT(to_text(trace) == kText);
  EXPECT(trace.calls.at(0) == Call{Op::Malloc, 0, kNull, 24, 0});
  EXPECT(parse_trace(to_file_text(trace)).calls == trace.calls);
  EXPECT(decode_trace(encode_trace(trace)).calls == trace.calls);
  EXPECT(encoded_version("\x89HV\x01") == 1U);
  // An operation is taken modulo 17, a block modulo their number, and a missing byte as 0.
  EXPECT(to_text(decode_trace("\x11\x80\x01\x12\x03\x00"sv)) ==
         "a = malloc 128\nfree a\nb = malloc 0\n");
  bool refused = false;
  try {
    parse_trace("a = malloc");
  } catch (const TraceError&) {
    refused = true;
  }
  EXPECT(refused);
}

void pass_a_correct_subject() {
  Bench bench(false);
  std::vector<Bytes> requests;
  bench.runner.observer = [&](const Event& event) {
    if (event.kind == Event::Kind::Allocate) requests.push_back(event.request);
  };
  EXPECT(bench.runner.play(parse_trace(kText)).empty());
  EXPECT(requests == std::vector<Bytes>{24, 8, 16});
  bench.runner.observer = nullptr;

  bench.runner.begin();
  EXPECT(bench.runner.step({.op = Op::Malloc, .block = 0, .size = 40}));
  EXPECT(bench.runner.live_blocks().at(0).payload == Extent{bench.runner.last_result(), 40});
  EXPECT(bench.runner.finish().empty());

  const SearchResult result = search(bench.runner, {.seed = 7, .budget = 5000});
  EXPECT(result.served && result.problems.empty());
}

void catch_a_faulty_subject() {
  Bench bench(true);
  const Trace trace = parse_trace(kText);
  const Finding finding = bench.runner.play(trace).at(0);
  EXPECT(finding.violation.rule == rule_named("overlap"));
  EXPECT(finding.severity == Severity::Fault && finding.call == 3);

  const Trace shrunk = shrink(bench.runner, trace, finding);
  EXPECT(shrunk.calls.size() < trace.calls.size());
  EXPECT(find_like(bench.runner.play(shrunk), finding) != nullptr);

  const SearchResult result = search(bench.runner, {.budget = 5000, .first_only = true});
  const Problem& problem = result.problems.at(0);
  EXPECT(find_like(bench.runner.play(problem.trace), problem.finding) != nullptr);
}

}  // namespace

int main() try {
  convert_traces();
  pass_a_correct_subject();
  catch_a_faulty_subject();
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
