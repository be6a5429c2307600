#pragma once

#include <map>
#include <set>
#include <vector>

#include "harness/subject/specification.hpp"

namespace heapvet {

/// The state machine's model: what a program knows of its heap. It holds names, not addresses,
/// since rapidcheck draws a whole sequence of calls before any is made.
struct Program {
  std::map<BlockId, Bytes> live;  ///< With the size that each was asked with.
  std::set<BlockId> freed;
  std::set<BlockId> rooted;
  std::vector<Bytes> sizes_asked;
  BlockId next_name = 0;
  bool started = false;

  bool can_make(const Call& call) const;
  void make(const Call& call);
};

/// Which calls a property draws.
enum class Mix {
  Ordinary,  ///< Every operation on offer, used as intended.
  Crowded,   ///< malloc and free of a few sizes, for ties, exact fits and full pages.
  Unusual,   ///< Also every trigger that the specification speaks of.
};

/// A call that the program can make next. Only inside a rapidcheck generator.
Call draw_call(const Program& program, const Specification& specification, Mix mix);

}  // namespace heapvet
