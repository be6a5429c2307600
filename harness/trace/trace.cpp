#include "harness/trace/trace.hpp"

#include <array>
#include <unordered_map>

namespace heapvet {
namespace {

constexpr std::array<std::string_view, kOpCount> kOpNames = {
    "malloc",  "free",    "realloc",    "calloc",      "init",         "fail-os",
    "aligned", "release", "free-again", "free-inside", "free-foreign", "move-break",
    "root",    "unroot",  "link",       "collect",     "fill"};

class Renumbering {
 public:
  /// Rewrites the call, or returns false if it names a block that it cannot have.
  bool apply(Call& call) {
    const BlockId named = call.block;
    switch (call.op) {
      case Op::Realloc:
        if (call.other != kNull && call.other == named) {
          return use(call.block) && use(call.other);
        }
        if (call.other != kNull && !use(call.other)) return false;
        [[fallthrough]];
      case Op::Malloc:
      case Op::Calloc:
      case Op::Aligned:
        call.block = next_++;
        blocks_[named] = {call.block, generation_};
        return true;
      case Op::Free:
        if (named == kNull) return true;
        if (!use(call.block)) return false;
        blocks_[named].generation = 0;
        return true;
      case Op::FreeAgain:
        if (!blocks_.contains(named)) return false;
        call.block = blocks_[named].id;
        return true;
      case Op::Link:
        return use(call.block) && (call.other == kNull || use(call.other));
      case Op::FreeInside:
      case Op::Root:
      case Op::Unroot:
        return use(call.block);
      case Op::Init:
      case Op::Release:
        ++generation_;
        return true;
      default:
        return true;
    }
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

std::string_view name_of(Op op) { return kOpNames[static_cast<std::size_t>(op)]; }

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
