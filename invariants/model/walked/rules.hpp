#pragma once

#include "invariants/rule.hpp"

namespace heapvet {

// A submission's own functions for walking its heap, where its lab asks for them.

inline constexpr RuleKind kStructureDeviation{RuleGroup::Structure, Severity::Deviation};
inline constexpr RuleKind kStructureWarning{RuleGroup::Structure, Severity::Warning};

inline constexpr Rule kWalkHelper = kStructureDeviation.rule(
    "walk-helper",
    "The submission's own walk of its heap does not lead to a block that the program holds.",
    "get_next_block stops early, or get_start_block does not give the chunk's first block.\n"
    "ptr_to_block subtracts another header size than my_malloc added.\n"
    "A split or a merge left a wrong size, so that the walk steps over the block.",
    Trait::AboutWalk);

inline constexpr Rule kUnwalkedChunk = kStructureWarning.rule(
    "unwalked-chunk",
    "The submission's own walk leaves out a whole chunk, so its heap cannot be judged meanwhile.",
    "get_next_block gives NULL at a fencepost, and does not go on to the next chunk.\n"
    "A new chunk is not linked to the others.",
    Trait::AboutWalk);

}  // namespace heapvet
