#pragma once

#include <cstdint>

namespace heapvet {

/// The file that the measuring tool and the baseline harness share. The harness maps it, so that
/// its counts outlive a crash.
struct BaselineExchange {
  static constexpr const char* kFile = "exchange";
  static constexpr const char* kModule = "./baseline.so";
  /// An exit status, since a faulty subject may write over this file too.
  static constexpr int kCannotStart = 42;

  // What the author of a harness would read in the lab's handout.
  std::uint64_t alignment = 1;
  std::uint64_t length = 0;
  std::uint64_t basic_block = 0;
  std::uint64_t break_start = 0;
  bool small_blocks_align_less = false;
  bool tries_zero = false;
  bool frees_large_blocks = true;
  bool init_resets_break = false;
  double cpu_limit = 0;

  // What the harness has done so far.
  std::uint64_t calls = 0;
  double cpu_seconds = 0;
};

}  // namespace heapvet
