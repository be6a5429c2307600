#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>
#include "invariants/address.hpp"

namespace heapvet {

// What the command asks of the program `lines`, which reads a module's debug information.

struct LinesRequest {
  std::string module;
  std::set<Address> addresses;
  bool all_blocks = false;  ///< Also list the basic blocks, and look up all of their code.
};

struct SourceFrame {
  std::string file;
  unsigned line = 0;
  std::string function;  ///< Demangled.
};

struct LinesAnswer {
  /// An address in inlined code has several frames, the innermost first.
  std::map<Address, std::vector<SourceFrame>> frames;
  /// For each basic block, the last byte of the coverage call that starts it. A row of the line
  /// table that begins within that call is left out of `frames`, as it is not of the block before.
  std::set<Address> blocks;
};

}  // namespace heapvet
