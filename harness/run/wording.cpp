#include "harness/run/wording.hpp"

#include <fmt/core.h>

#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

std::string count_of_bytes(Bytes count) {
  return fmt::format("{} byte{}", count, count == 1 ? "" : "s");
}

std::string place_outside(Address address, const SimulatedOs& os) {
  constexpr Bytes kNear = Bytes{1} << 20U;
  std::string place = "in memory that the allocator does not hold";
  Bytes nearest = kNear;
  for (const Extent& grant : os.grants()) {
    if (grant.contains(address)) return "in a page whose protection forbids that";
    if (address >= grant.end() && address - grant.end() < nearest) {
      nearest = address - grant.end();
      place = nearest == 0 ? "just past the end of the heap"
                           : fmt::format("at {} past the end of the heap", count_of_bytes(nearest));
    } else if (address < grant.start && grant.start - address < nearest) {
      nearest = grant.start - address;
      place = fmt::format("at {} before the start of the heap", count_of_bytes(nearest));
    }
  }
  return place;
}

/// A wild pointer's bits often tell where it came from.
std::string wild_pointer(Address address) {
  constexpr Bytes kNearNull = 4096;
  constexpr unsigned kUninitialised = 0xAA;  // From -ftrivial-auto-var-init=pattern.
  const Address top = address >> (8 * (sizeof(void*) - 2));
  if (address < kNearNull) return fmt::format("a NULL pointer (address {:#x})", address);
  if (static_cast<std::uintptr_t>(-address) < kNearNull) {
    return fmt::format("NULL or (void*)-1 as a pointer (address -{})",
                       static_cast<std::uintptr_t>(-address));
  }
  if (top == kDirt * 0x101U) return "a pointer read from heap memory that was never written";
  if (top == kUninitialised * 0x101U) return "a local pointer that was never initialised";
  if (Pattern::looks_mixed(address))
    return "a pointer read from bytes that held the program's data";
  return "a pointer to nowhere";
}

}  // namespace

void blame_wrong_usable_size(Violation& violation, std::string_view call, const LiveSet& live,
                             const Trace& names) {
  const LiveBlock* const block =
      violation.rule == &contract::kLiveWrite ? live.holding(violation.bytes.start) : nullptr;
  if (block == nullptr || violation.bytes.start < block->payload.end()) return;
  violation.rule = &contract::kUsableSize;
  violation.message = fmt::format("{} is said to hold {} bytes, but {} wrote to byte {} of them",
                                  names.name(block->name), block->usable().size, call,
                                  violation.bytes.start - block->payload.start);
}

std::string word_incident(const Violation& violation, std::string_view call, const LiveSet& live,
                          const SimulatedOs& os, const Trace& names, int exit_status) {
  const Rule* const rule = violation.rule;
  const Extent bytes = violation.bytes;
  if (rule == &contract::kLiveWrite || rule == &contract::kPayloadChanged) {
    const LiveBlock* const block = live.holding(bytes.start);
    const std::string name = block != nullptr ? names.name(block->name) : "a block";
    if (rule == &contract::kPayloadChanged) {
      return fmt::format("{} gave the OS back memory that holds {}", call, name);
    }
    return fmt::format("{} wrote {} into {}, which the program still owns", call,
                       count_of_bytes(bytes.size), name);
  }
  if (rule == &contract::kOutsideWrite) {
    return fmt::format("{} wrote {} {}", call, count_of_bytes(bytes.size),
                       place_outside(bytes.start, os));
  }
  if (rule == &contract::kOutsideRead || rule == &contract::kStrayRead) {
    return fmt::format("{} read {} {}", call, count_of_bytes(bytes.size),
                       place_outside(bytes.start, os));
  }
  if (rule == &contract::kCrash) {
    return fmt::format("{} crashed: it followed {}", call, wild_pointer(bytes.start));
  }
  if (rule == &contract::kHang) return fmt::format("{} never returned", call);
  if (rule == &contract::kExit) {
    return fmt::format("{} ended the program with exit({})", call, exit_status);
  }
  if (rule == &contract::kForbiddenOutput) return fmt::format("{} printed something", call);
  return std::string(rule->meaning);
}

}  // namespace heapvet
