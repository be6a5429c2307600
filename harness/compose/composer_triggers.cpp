#include "harness/compose/composer.hpp"

namespace heapvet {

void Composer::start_again(std::vector<Call>& calls) {
  const Setup setup = specification_.setups.empty() ? Setup{} : random_.pick(specification_.setups);
  add(calls, {Op::Init, kNull, kNull, setup.length, setup.basic_block});
}

// Requests this size by any operation. realloc is among them if `resizable` names a block.
void Composer::ask(std::vector<Call>& calls, Bytes size, BlockId resizable) {
  if (resizable != kNull && stances_.offers(Op::Realloc) && random_.one_in(3)) {
    add(calls, {Op::Realloc, resizable, resizable, size});
  } else if (stances_.offers(Op::Calloc) && random_.one_in(4)) {
    const bool as_count = random_.one_in(2);
    add(calls, {Op::Calloc, new_name(), kNull, as_count ? 1 : size, as_count ? size : 1});
  } else if (stances_.offers(Op::Aligned) && random_.one_in(4)) {
    add(calls, {Op::Aligned, new_name(), kNull, size, Bytes{8} << random_.below(11)});
  } else {
    allocate(calls, size);
  }
}

void Composer::provoke(std::vector<Call>& calls, Trigger trigger) {
  const Bytes widest = stances_.widest_request();
  const BlockId some = held_.empty() ? kNull : random_.pick(held_).name;
  switch (trigger) {
    case Trigger::ZeroSize:
      return ask(calls, 0, kNull);
    case Trigger::HugeSize:
      return ask(calls, sizes_.huge(widest), some);
    case Trigger::CallocOverflow: {
      const Bytes count = Bytes{2} << random_.below(4);
      return add(calls,
                 {Op::Calloc, new_name(), kNull, widest / count + 1 + random_.below(9), count});
    }
    case Trigger::FreeNull:
      return free(calls, kNull);
    case Trigger::ReallocNull:
      return add(calls, {Op::Realloc, new_name(), kNull, random_.one_in(8) ? 0 : sizes_.any()});
    case Trigger::ReallocZero:
      return some == kNull ? allocate_somehow(calls) : add(calls, {Op::Realloc, some, some, 0});
    case Trigger::OsRefusal:
      add(calls, {Op::FailOs, kNull, kNull, random_.pick<Bytes>({1, 1, 2, 3}), random_.below(2)});
      return ask(calls, sizes_.ordinary(random_.up_to_any_scale(20'000)), some);
    case Trigger::AfterRelease:
      add(calls, {Op::Release});
      allocate_somehow(calls);
      return start_again(calls);
    case Trigger::SecondInit:
      if (stances_.offers(Op::Release) && random_.one_in(2)) add(calls, {Op::Release});
      return start_again(calls);
    case Trigger::ForeignBreak:
      // Course code may trust the break to stay aligned, as libc leaves it.
      add(calls, {Op::MoveBreak, kNull, kNull, 16 * random_.up_to_any_scale(300)});
      return ask(calls, sizes_.ordinary(random_.up_to_any_scale(20'000)), kNull);
    case Trigger::DoubleFree:
      if (freed_.empty()) return allocate_somehow(calls);
      return add(calls, {Op::FreeAgain, random_.pick(freed_).name});
    case Trigger::InteriorFree:
      if (some == kNull) return allocate_somehow(calls);
      return add(calls,
                 {Op::FreeInside, some, kNull, random_.pick<Bytes>({1, 4, 8, 8, 16, 24, 100})});
    case Trigger::ForeignFree:
      return add(calls, {Op::FreeForeign});
    case Trigger::ForgedHeader: {
      add(calls, {Op::Fill, kNull, kNull, stances_.status_byte()});
      const BlockId block = allocate(calls, 64);
      if (!stances_.tries(Trigger::InteriorFree)) return;
      return add(calls, {Op::FreeInside, block, kNull, random_.pick<Bytes>({8, 16, 32})});
    }
  }
}

}  // namespace heapvet
