#pragma once

#include "host/protocol/native.hpp"

namespace heapvet {

/// The values of -b and -s; 0 where not given.
struct MemoryOptions {
  Bytes basic_block = 0;
  Bytes memory = 0;
};

/// -b and -s as they were typed, which `bench` and `run` share: "4096", "512K", "64MiB".
struct MemoryArguments {
  std::string basic_block;
  std::string memory;

  /// Throws UserError, naming the option.
  MemoryOptions parsed() const;
};

/// `memory` is a fixed arena's length (by default `arena`), and the most that a growing heap gets.
NativeChoice with_memory(NativeChoice choice, MemoryOptions options, Bytes arena);

}  // namespace heapvet
