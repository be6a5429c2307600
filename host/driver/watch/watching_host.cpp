#include "host/driver/watch/watching_host.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "harness/guard/guard.hpp"
#include "host/driver/watch/watch.hpp"
#include "host/protocol/jobs.hpp"
#include "invariants/contract/rules.hpp"
#include "labs/abi.h"

namespace heapvet {

MemorySource& WatchingHost::os_to_ask() {
  if (watch.recorder && guard.active()) watch.recorder({.is_request = true});
  return os_;
}

bool WatchingHost::commit(Extent pages) {
  os_to_ask();
  return os_.commit(pages);
}

void WatchingHost::protect(Extent pages, bool may_read, bool may_write) {
  const Owner unwritable = may_read ? Owner::ReadOnly : Owner::Nobody;
  os_.protect_as(pages, may_write ? Owner::Allocator : unwritable);
}

void WatchingHost::access(Extent bytes, bool is_store) {
  on_range_access(bytes.start, bytes.size, is_store);
}
void WatchingHost::print(std::string_view text) { guard.print(text); }
void WatchingHost::exit(int status) { guard.exit(status); }

void WatchingHost::attempt_tier(std::string_view name) {
  constexpr std::size_t kMostTiers = 32;
  if (tiers.size() < kMostTiers) tiers.emplace(name);
}

void WatchingHost::report(const char* rule, std::string_view message) {
  if (rule == std::string_view(HEAPVET_NOT_SIMULATED)) {
    fmt::print(stderr, "{}{}", kNotSimulated, message);
    _exit(1);
  }
  const Rule* const named = rule_named(rule);
  guard.report(named != nullptr ? *named : contract::kAssertion, message);
}

std::vector<Extent> WatchingHost::payloads() {
  std::vector<Extent> payloads;
  for (const LiveBlock& block : runner->live().blocks()) payloads.push_back(block.payload);
  std::ranges::sort(payloads, {}, &Extent::start);
  return payloads;
}

}  // namespace heapvet
