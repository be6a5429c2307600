// What a reproducer can see of the call that breaks a rule.

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "host/driver/jobs/jobs.hpp"

namespace heapvet {
namespace {

std::string os_requests_text(std::span<const OsCall> calls) {
  constexpr std::array kNames = {"sbrk", "mmap", "munmap", "malloc", "free"};
  std::string text;
  for (const OsCall& call : calls) {
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ",
                        kNames[static_cast<std::size_t>(call.kind)], call.bytes);
  }
  return text;
}

/// In address order. A block reaches to the next, or to the end of its grant, whatever its size
/// field leaves out; a fence counts as used. A run of equal blocks is written once: `used:24x100`.
std::string heap_walk_text(const HeapView& view, const SimulatedOs& os) {
  std::map<Address, bool> starts;
  for (const BlockView& block : view.blocks) starts.emplace(block.extent.start, block.is_free());
  std::vector<std::string> words;
  for (const Extent& grant : os.grants()) {
    for (auto block = starts.lower_bound(grant.start);
         block != starts.end() && grant.contains(block->first); ++block) {
      const auto next = std::next(block);
      const Address end = next == starts.end() ? grant.end() : std::min(grant.end(), next->first);
      words.push_back(fmt::format("{}:{}", block->second ? "free" : "used", end - block->first));
    }
  }
  std::string text;
  for (auto word = words.begin(); word != words.end();) {
    const auto other =
        std::find_if(word, words.end(), [&](const auto& next) { return next != *word; });
    text += (text.empty() ? "" : " ") + *word;
    if (other - word > 1) text += fmt::format("x{}", other - word);
    word = other;
  }
  return text;
}

Sight sight_of(const Event& event, const HeapView* view, const SimulatedOs& os) {
  Sight sight = {.os_requests = os_requests_text(event.os_calls),
                 .os_held = os.held(),
                 .statistics = event.statistics};
  if (event.kind == Event::Kind::Init) sight.available = event.available;
  // An address among the module's variables would be another in a reproducer.
  const bool allocates = event.kind == Event::Kind::Allocate || event.kind == Event::Kind::Resize;
  if (allocates && (event.result == 0 || os.space().whole().contains(event.result))) {
    sight.result = event.result;
  }
  if (view != nullptr) sight.heap_walk = heap_walk_text(*view, os);

  return sight;
}

}  // namespace

ObserveJob::Answer perform(Loaded& loaded, const ObserveJob& job) {
  Trace trace = job.trace;
  Runner& runner = loaded.runner;
  bool caught_in_the_act = false;
  for (const Finding& finding : runner.play(trace)) {
    if (finding.violation.rule->name != job.rule) continue;
    trace.calls.resize(std::min(trace.calls.size(), finding.call + 1));
    caught_in_the_act = finding.where[0] != 0;
  }

  ObserveJob::Answer answer;
  runner.observer = [&](const Event& event) {
    answer.sight = sight_of(event, runner.view(), loaded.os);
  };
  runner.begin(&trace);
  for (const Call& call : trace.calls) {
    runner.step(call);
    answer.skipped.push_back(runner.skipped());
  }
  runner.finish();
  runner.observer = nullptr;
  // Then the lab's adapter reported it, and will again in a reproducer: no model was involved.
  if (caught_in_the_act) answer.sight.reset();
  answer.heap_start = loaded.os.break_start();
  return answer;
}

}  // namespace heapvet
