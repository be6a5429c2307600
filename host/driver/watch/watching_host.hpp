#pragma once

#include <set>
#include <string>
#include "harness/run/runner.hpp"
#include "host/module/host.hpp"

namespace heapvet {

/// Serves a module from the simulated OS, and turns what it must not do into findings.
class WatchingHost final : public ModuleHost {
 public:
  explicit WatchingHost(SimulatedOs& os) : os_(os) { current = this; }

  MemorySource& os() override { return os_; }
  MemorySource& os_to_ask() override;
  void* break_start() override { return pointer_to(os_.break_start()); }
  void unmap(void* start, std::size_t bytes) override { os_.unmap(start, bytes); }
  Address reserve(Extent pages) override { return os_.reserve(pages.start, pages.size); }
  bool commit(Extent pages) override;
  void protect(Extent pages, bool may_read, bool may_write) override;
  std::optional<Bytes> borrowed_size(const void* start) override {
    return os_.borrowed_size(address_of(start));
  }
  bool readable(Extent bytes) override { return os_.granted(bytes); }
  void access(Extent bytes, bool is_store) override;
  void print(std::string_view text) override;
  void attempt_tier(std::string_view name) override;
  void exit(int status) override;
  void report(const char* rule, std::string_view message) override;
  std::vector<Extent> grants() override { return os_.grants(); }
  std::vector<Extent> payloads() override;

  const Runner* runner = nullptr;  ///< The one that is playing.
  std::set<std::string> tiers;

 private:
  SimulatedOs& os_;
};

}  // namespace heapvet
