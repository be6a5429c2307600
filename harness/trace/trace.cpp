#include "harness/trace/trace.hpp"

#include <algorithm>
#include <unordered_map>

namespace heapvet {
namespace {

/// Follows which names are live along a trace, and gives each new block the next number.
class Renumbering {
 public:
  /// Rewrites the call, or returns false if it names a block that it cannot have.
  bool apply(Call& call) {
    const BlockId named = call.block;
    const bool has_other = call.other != kNull && std::ranges::count(operands_of(call.op), 'o') > 0;
    switch (operation_of(call.op).effect) {
      case Operation::Assigns:
        // `a = realloc a` keeps its number.
        if (has_other && call.other == named) return use(call.block) && use(call.other);
        if (has_other && !use(call.other)) return false;
        call.block = next_++;
        blocks_[named] = {call.block, generation_};
        break;
      case Operation::Frees:
        if (named == kNull) break;
        if (!use(call.block)) return false;
        blocks_[named].generation = 0;
        break;
      case Operation::UsesFreed:
        if (!blocks_.contains(named)) return false;
        call.block = blocks_[named].id;
        break;
      case Operation::UsesLive:
        return use(call.block) && (!has_other || use(call.other));
      case Operation::DropsAll:
        ++generation_;
        break;
      case Operation::NamesNone:
        break;
    }
    return true;
  }

 private:
  struct Named {
    BlockId id;
    std::size_t generation;  ///< Live if it is the present one.
  };

  bool use(BlockId& block) const {
    const auto found = blocks_.find(block);
    if (found == blocks_.end() || found->second.generation != generation_) return false;
    block = found->second.id;
    return true;
  }

  std::unordered_map<BlockId, Named> blocks_;
  BlockId next_ = 0;
  std::size_t generation_ = 1;
};

}  // namespace

Bytes request_of(const Call& call) {
  if (call.op != Op::Calloc) return call.size;
  std::size_t product = 0;
  return __builtin_mul_overflow(call.extra, call.size, &product) ? SIZE_MAX : product;
}

std::string Trace::name(BlockId block) const {
  if (block == kNull) return "NULL";
  if (block < names.size()) return names[block];
  std::string letters;
  for (std::uint64_t rest = std::uint64_t{block} + 1; rest > 0; rest = (rest - 1) / 26) {
    letters.insert(letters.begin(), static_cast<char>('a' + (rest - 1) % 26));
  }
  return letters == "null" ? "null_" : letters;
}

Trace tidy(const Trace& trace) {
  Trace tidied;
  tidied.calls.reserve(trace.calls.size());
  Renumbering renumbering;
  for (Call call : trace.calls) {
    if (renumbering.apply(call)) tidied.calls.push_back(call);
  }
  return tidied;
}

}  // namespace heapvet
