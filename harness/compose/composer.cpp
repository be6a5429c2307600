#include "harness/compose/composer.hpp"

namespace heapvet {

Composer::Composer(const Specification& specification, const Stances& stances, Random& random,
                   const Runner* runner)
    : specification_(specification),
      stances_(stances),
      random_(random),
      runner_(runner),
      sizes_(specification, random) {}

// How often a trace uses an operation. Each has a good chance of being left out altogether.
unsigned Composer::draw_percent(Op op) {
  switch (op) {
    case Op::Realloc:
      return random_.pick<unsigned>({0, 0, 10, 25, 50});
    case Op::Calloc:
    case Op::Aligned:
      return random_.pick<unsigned>({0, 0, 0, 25});
    case Op::Collect:
      return random_.pick<unsigned>({0, 20, 50});
    case Op::Malloc:  // These two fill the rest of the trace.
    case Op::Free:
    case Op::Root:  // These three come out of Collect's share, in `tend_graph`.
    case Op::Unroot:
    case Op::Link:
    case Op::Fill:  // The search puts it at the start of a trace.
    case Op::Init:  // `provoke` writes the rest, for their triggers.
    case Op::Release:
    case Op::FailOs:
    case Op::MoveBreak:
    case Op::FreeAgain:
    case Op::FreeInside:
    case Op::FreeForeign:
      break;
  }
  return 0;
}

void Composer::restyle(const Setup& setup, Weight weight) {
  held_.clear();
  freed_.clear();
  next_name_ = 0;
  crowded_ = weight != Weight::Light;
  sizes_.restyle(setup.length, weight);
  crowd_ = crowded_ ? random_.pick<std::size_t>({3, 6, 12, 24, 24, 48})
                    : random_.pick<std::size_t>({2, 3, 3, 4, 6, 8});
  order_ = random_.pick({Order::Any, Order::Any, Order::Any, Order::Newest, Order::Oldest});
  for (const Operation& row : kOperations) {
    percents_[static_cast<std::size_t>(row.op)] =
        stances_.offers(row.op) ? draw_percent(row.op) : 0;
  }
  wave_percent_ = random_.pick<unsigned>({0, 2, 10});
  heap_size_percent_ = random_.pick<unsigned>({0, 15, 50});

  // At most one optional trigger, and in few traces: it turns all that follows into warnings.
  triggers_.clear();
  // A growing heap may really serve a huge request, whereas an arena refuses it at once.
  const bool affords_huge = weight == Weight::Heavy || specification_.fixed_arena;
  constexpr std::size_t kOddsOfEachOptional = 52;
  const std::size_t optional = random_.index(kOddsOfEachOptional);
  for (std::size_t index = 0; index < kTriggerCount; ++index) {
    const auto trigger = static_cast<Trigger>(index);
    const Stance stance = stances_[trigger];
    if (trigger == Trigger::HugeSize && !affords_huge) continue;
    if (stance == Stance::Required ? random_.one_in(10)
                                   : stance == Stance::Optional && index == optional) {
      triggers_.push_back(trigger);
    }
  }
}

void Composer::forget(const Held& block) {
  freed_.push_back(block);
  held_.erase(held_.begin() + (&block - held_.data()));
}

void Composer::follow(const Call& call) {
  if (call.op == Op::Free || call.op == Op::Realloc) {
    const BlockId gone = call.op == Op::Free ? call.block : call.other;
    const auto found = std::ranges::find(held_.rbegin(), held_.rend(), gone, &Held::name);
    if (found != held_.rend()) forget(*found);
  }
  if (operation_of(call.op).effect == Operation::DropsAll) {
    held_.clear();
    freed_.clear();
  }
  if (assigns(call.op)) {
    held_.push_back({call.block, request_of(call)});
    next_name_ = std::max(next_name_, call.block + 1);
  }
}

void Composer::add(std::vector<Call>& calls, const Call& call) {
  calls.push_back(call);
  follow(call);
}

BlockId Composer::allocate(std::vector<Call>& calls, Bytes size) {
  calls.push_back({Op::Malloc, next_name_, kNull, size});
  held_.push_back({next_name_, size});
  return next_name_++;
}

const Composer::Held& Composer::victim() {
  HEAPVET_ASSERT(!held_.empty());
  const std::size_t any = random_.index(held_.size());
  const std::size_t in_order = order_ == Order::Newest ? held_.size() - 1 : 0;
  return held_[random_.one_in(4) || order_ == Order::Any ? any : in_order];
}

void Composer::free_one(std::vector<Call>& calls) {
  const Held& block = victim();
  calls.push_back({Op::Free, block.name});
  forget(block);
}

void Composer::compose(std::vector<Call>& calls) {
  // A request may have been refused, or a block collected.
  if (runner_ != nullptr && held_.size() > runner_->live().blocks().size()) {
    std::erase_if(held_, [&](const Held& held) { return !runner_->live().named(held.name); });
  }
  if (!triggers_.empty() && random_.one_in(8)) return provoke(calls, random_.pick(triggers_));
  if (random_.percent(wave_percent_)) {
    return held_.size() > crowd_ / 2 + 1 ? free_many(calls) : burst(calls);
  }
  if (held_.empty()) return allocate_somehow(calls);
  if (chooses(Op::Collect)) return tend_graph(calls);
  if (chooses(Op::Realloc)) return resize(calls);
  // Frees are the less likely below `crowd_` and the more likely above, so the heap stays near it.
  if (random_.percent(held_.size() < crowd_ ? 30 : 65)) return free_one(calls);
  allocate_somehow(calls);
}

Bytes Composer::room_from(Address address) const {
  // Looking further would cost more than the call that the size is for.
  constexpr Bytes kFarthest = Bytes{1} << 17U;
  const auto end = runner_->os().heap().first_not_of({address, std::min(kFarthest, sizes_.most())},
                                                     Owner::Allocator);
  return end ? *end - address : 0;
}

Bytes Composer::room_after(BlockId block) const {
  const LiveBlock* const live = runner_ != nullptr ? runner_->live().named(block) : nullptr;
  return live != nullptr ? room_from(live->payload.end()) : 0;
}

// Some requests just fill, or just miss, a hole in the present heap: that is where splits go wrong.
Bytes Composer::request() {
  if (!random_.percent(heap_size_percent_)) return sizes_.any();
  Bytes room = 0;
  if (!freed_.empty() && !random_.one_in(3)) {
    const Held& recent =
        freed_[freed_.size() - 1 - random_.index(std::min<std::size_t>(freed_.size(), 4))];
    if (random_.one_in(3)) return sizes_.near(sizes_.ordinary(recent.size));
    room = runner_ != nullptr ? room_from(runner_->live().last_address(recent.name))
                              : recent.size + random_.pick(freed_).size + 32;
  } else if (!held_.empty()) {
    room = room_after(random_.one_in(2) ? held_.back().name : random_.pick(held_).name);
  }
  return room > 8 ? sizes_.filling(room) : sizes_.any();
}

void Composer::allocate_somehow(std::vector<Call>& calls) {
  const Bytes size = request();
  if (chooses(Op::Calloc)) {
    const auto count = std::min(size, random_.pick<Bytes>({1, 2, 3, 8, size}));
    add(calls, {Op::Calloc, new_name(), kNull, size / count, count});
  } else if (chooses(Op::Aligned)) {
    add(calls, {Op::Aligned, new_name(), kNull, size, Bytes{8} << random_.below(11)});
  } else {
    allocate(calls, size);
  }
}

void Composer::resize(std::vector<Call>& calls) {
  const Held block = victim();
  const Bytes old = sizes_.ordinary(block.size);
  Bytes size = 0;
  switch (random_.below(6)) {
    case 0:
      size = sizes_.near(old);
      break;
    case 1:
      size = random_.between(1, old);
      break;
    case 2:
      size = sizes_.filling(old + room_after(block.name));
      break;
    case 3:
      size = sizes_.ordinary(old + request());
      break;
    default:
      size = request();
  }
  add(calls, {Op::Realloc, block.name, block.name, size});
}

// Enough blocks of a size or two to fill a page, a chunk or a list.
void Composer::burst(std::vector<Call>& calls) {
  const std::array sizes = {sizes_.any(), sizes_.any()};
  const std::size_t kinds = 1 + random_.index(2);
  constexpr Bytes kMostBytes = Bytes{1} << 18U;
  Bytes most = 6;
  if (crowded_) most = random_.one_in(12) ? 600 : 24;
  const Bytes count =
      std::min(random_.between(3, most), kMostBytes / std::max(sizes[0], sizes[1]) + 2);
  for (std::size_t index = 0; index < count; ++index) allocate(calls, sizes[index % kinds]);
}

void Composer::free_many(std::vector<Call>& calls) {
  const std::vector<Held> blocks = held_;
  const std::size_t stride = 1 + random_.index(3);
  const bool backward = random_.one_in(2);
  for (std::size_t index = random_.index(stride); index < blocks.size(); index += stride) {
    free(calls, blocks[backward ? blocks.size() - 1 - index : index].name);
  }
}

void Composer::free_all(std::vector<Call>& calls) {
  while (!held_.empty()) free_one(calls);
}

}  // namespace heapvet
