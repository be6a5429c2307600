#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "harness/trace/trace.hpp"

// Each process under `run` or `record` keeps a journal: a file that it maps and updates as it
// goes, so that nothing is lost to a crash, an exec or an _exit. It lasts as long as the command.

namespace heapvet {

inline constexpr std::string_view kJournalExtension = ".journal";

struct JournalHeader {
  std::array<char, 64> program;
  std::uint64_t allocations;
  std::uint64_t reallocations;
  std::uint64_t frees;
  std::uint64_t refusals;
  Bytes peak_live;
  Bytes peak_heap;
  Bytes peak_resident;
  std::uint64_t os_calls;
  std::uint64_t heap_checks;
  std::uint64_t events;
  std::uint64_t events_lost;
  std::array<char, 1024> failure;  ///< Why the process was stopped, if it was.
};

/// One successful call, by address.
struct JournalEvent {
  Address result;
  Address argument;
  Bytes size;
  Bytes extra : 56;
  Bytes op : 8;
};

/// Where the events start: a multiple of any page size.
inline constexpr std::size_t kJournalEventsOffset = std::size_t{64} << 10U;

}  // namespace heapvet
