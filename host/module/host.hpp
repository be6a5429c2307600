#pragma once

#include <optional>
#include <string_view>
#include <vector>
#include "invariants/memory_source.hpp"

namespace heapvet {

/// What a submission's module calls back: the host's half of labs/abi.h.
///
/// Those are plain C functions with no context, so host.cpp defines them once and forwards them to
/// the one ModuleHost of the process. The driver's host watches the module on the simulated OS;
/// that of host/preload/ lets it run at full speed on the real one.
class ModuleHost {
 public:
  /// Set before any of the module's code runs.
  static inline ModuleHost* current = nullptr;

  virtual ~ModuleHost() = default;

  virtual MemorySource& os() = 0;
  /// The same, for a request for more memory.
  virtual MemorySource& os_to_ask() { return os(); }
  virtual void* break_start() = 0;
  virtual void unmap(void* start, std::size_t bytes) = 0;
  /// These four are as in labs/abi.h.
  virtual Address reserve(Extent pages) = 0;
  virtual bool commit(Extent pages) = 0;
  virtual void release(Extent /*pages*/) {}
  virtual void protect(Extent /*pages*/, bool /*may_read*/, bool /*may_write*/) {}
  virtual std::optional<Bytes> borrowed_size(const void* start) = 0;
  virtual bool readable(Extent bytes) = 0;

  /// An access that the compiler did not instrument, such as memcpy's.
  virtual void access(Extent /*bytes*/, bool /*is_store*/) {}
  virtual void print(std::string_view /*text*/) {}
  virtual void attempt_tier(std::string_view /*name*/) {}
  /// Never returns.
  virtual void exit(int status) = 0;
  virtual void report(const char* rule, std::string_view message) = 0;

  /// For a heap walk, in address order: what the OS has granted, and what the program holds.
  virtual std::vector<Extent> grants() = 0;
  virtual std::vector<Extent> payloads() = 0;
};

}  // namespace heapvet
