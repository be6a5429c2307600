#include "props/program.hpp"

namespace heapvet {

bool Program::can_make(const Call& call) const {
  const auto live_or_null = [&](BlockId block) { return block == kNull || live.contains(block); };
  switch (operation_of(call.op).effect) {
    case Operation::Assigns:
      return call.other == kNull ? !live.contains(call.block) : live.contains(call.other);
    case Operation::Frees:
      return live_or_null(call.block);
    case Operation::UsesFreed:
      return freed.contains(call.block);
    case Operation::UsesLive:
      if (call.op == Op::Unroot) return rooted.contains(call.block);
      return live.contains(call.block) && live_or_null(call.other);
    case Operation::DropsAll:
    case Operation::NamesNone:
      break;
  }
  return true;
}

void Program::make(const Call& call) {
  started = true;
  if (assigns(call.op)) {
    live[call.block] = call.op == Op::Calloc ? call.size * call.extra : call.size;
    next_name = std::max(next_name, call.block + 1);
    if (call.op == Op::Malloc) sizes_asked.push_back(call.size);
  } else if (call.op == Op::Free && call.block != kNull) {
    live.erase(call.block);
    rooted.erase(call.block);
    freed.insert(call.block);
  } else if (call.op == Op::Root) {
    rooted.insert(call.block);
  } else if (call.op == Op::Unroot) {
    rooted.erase(call.block);
  } else if (operation_of(call.op).effect == Operation::DropsAll) {
    live.clear();
    freed.clear();
    rooted.clear();
  }
}

}  // namespace heapvet
