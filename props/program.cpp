#include "props/program.hpp"

namespace heapvet {

bool Program::can_make(const Call& call) const {
  const auto live_or_null = [&](BlockId block) { return block == kNull || live.contains(block); };
  switch (call.op) {
    case Op::Malloc:
    case Op::Calloc:
    case Op::Aligned:
      return !live.contains(call.block);
    case Op::Realloc:
      return call.other == kNull ? !live.contains(call.block) : live.contains(call.other);
    case Op::Free:
      return live_or_null(call.block);
    case Op::FreeAgain:
      return freed.contains(call.block);
    case Op::FreeInside:
    case Op::Root:
      return live.contains(call.block);
    case Op::Unroot:
      return rooted.contains(call.block);
    case Op::Link:
      return live.contains(call.block) && live_or_null(call.other);
    default:
      return true;
  }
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
  } else if (call.op == Op::Init || call.op == Op::Release) {
    live.clear();
    freed.clear();
    rooted.clear();
  }
}

}  // namespace heapvet
