#include "harness/program/live_set.hpp"

#include <algorithm>

#include "invariants/assert.hpp"

namespace heapvet {
namespace {

void store_link(Address slot, Address target) {
  void* const pointer = pointer_to(target);
  std::memcpy(pointer_to(slot), &pointer, sizeof pointer);
}

Address load_link(Address slot) {
  void* pointer = nullptr;
  std::memcpy(&pointer, pointer_to(slot), sizeof pointer);
  return address_of(pointer);
}

}  // namespace

void LiveSet::reset() {
  // The OS wipes its own map; only a heap in a global array is ours to hand back.
  for (const LiveBlock& block : blocks_) {
    if (os_.statics().window().contains(block.payload.start)) {
      os_.statics().assign(block.usable(), Owner::Allocator);
    }
  }
  blocks_.clear();
  names_.clear();
  roots_.clear();
  links_.clear();
  fill_ = kMixedFill;
  serial_ = 0;
}

void LiveSet::drop_all() {
  roots_.clear();
  links_.clear();
  while (!blocks_.empty()) erase(blocks_.size() - 1);
  names_.clear();
}

std::vector<LiveBlock> LiveSet::sorted() const {
  std::vector<LiveBlock> blocks = blocks_;
  std::ranges::sort(blocks, {}, [](const LiveBlock& block) { return block.payload.start; });
  return blocks;
}

const LiveBlock* LiveSet::named(BlockId name) const {
  if (name >= names_.size() || names_[name].index == kNotLive) return nullptr;
  return &blocks_[names_[name].index];
}

void LiveSet::prefetch(BlockId name) const {
  const Address start = last_address(name);
  if (!os_.heap().window().contains(start)) return;
  if (const LiveBlock* const block = named(name)) __builtin_prefetch(block, 1);
  constexpr Bytes kCacheLine = 64;
  for (const Address address : {start, start + kCacheLine}) {
    __builtin_prefetch(pointer_to(address));
    os_.heap().prefetch(address);
  }
}

const LiveBlock* LiveSet::holding(Address address) const {
  const auto found = std::ranges::find_if(blocks_, [&](const LiveBlock& block) {
    return block.usable().contains(address) || block.payload.start == address;
  });
  return found == blocks_.end() ? nullptr : &*found;
}

Address LiveSet::last_address(BlockId name) const {
  return name < names_.size() ? names_[name].address : 0;
}

void LiveSet::unname(BlockId name) {
  if (name < names_.size()) names_[name] = {};
}

void LiveSet::add(BlockId name, Extent payload) {
  if (name != kNull) {
    while (name >= names_.size()) names_.emplace_back();
    names_[name] = {static_cast<std::uint32_t>(blocks_.size()), payload.start};
  }
  blocks_.push_back({name, payload, Pattern(fill_, ++serial_)});
  if (payload.size == 0) return;
  blocks_.back().pattern.paint(payload);
  os_.owners_at(payload.start).assign(payload, Owner::Program);
}

void LiveSet::add_slack(const LiveBlock& block, Bytes slack) {
  blocks_[static_cast<std::size_t>(&block - blocks_.data())].slack = slack;
  if (slack != 0)
    os_.owners_at(block.payload.start).assign({block.payload.end(), slack}, Owner::Program);
}

void LiveSet::erase(std::size_t index) {
  HEAPVET_ASSERT(index < blocks_.size());
  const auto is_named = [this](std::size_t at) { return named(blocks_[at].name) == &blocks_[at]; };
  const LiveBlock& block = blocks_[index];
  if (block.payload.size != 0) {
    os_.owners_at(block.payload.start).assign(block.usable(), Owner::Allocator);
  }
  if (is_named(index)) names_[block.name].index = kNotLive;
  if (const std::size_t last = blocks_.size() - 1; index != last) {
    if (is_named(last)) names_[blocks_[last].name].index = static_cast<std::uint32_t>(index);
    blocks_[index] = blocks_[last];
  }
  blocks_.pop_back();
}

void LiveSet::remove(const LiveBlock& block) {
  if (!roots_.empty()) drop_roots(block.payload);
  if (!links_.empty()) cut_links(block);
  erase(static_cast<std::size_t>(&block - blocks_.data()));
}

// A dangling link would come to point at some later block, and keep it alive by accident.
void LiveSet::cut_links(const LiveBlock& block) {
  std::vector<Address> slots;
  for (const auto& [slot, target] : links_) {
    if (block.payload.contains(slot) || block.payload.contains(target)) slots.push_back(slot);
  }
  for (const Address slot : slots) link(*holding(slot), slot, 0);
}

std::optional<Extent> LiveSet::damage(const LiveBlock& block) const {
  if (links_.empty()) return block.pattern.damage(block.payload);
  const auto first = links_.lower_bound(block.payload.start);
  const auto last = links_.lower_bound(block.payload.end());
  for (auto link = first; link != last; ++link) {
    if (load_link(link->first) != link->second) return Extent{link->first, sizeof(void*)};
  }
  for (auto link = first; link != last; ++link) {
    block.pattern.repaint(block.payload.start, {link->first, sizeof(void*)});
  }
  const auto damaged = block.pattern.damage(block.payload);
  for (auto link = first; link != last; ++link) store_link(link->first, link->second);
  return damaged;
}

void LiveSet::drop_roots(Extent target) {
  std::erase_if(roots_, [&](const void* root) { return target.contains(address_of(root)); });
}

void LiveSet::link(const LiveBlock& block, Address slot, Address target) {
  if (target == 0) {
    links_.erase(slot);
    block.pattern.repaint(block.payload.start, {slot, sizeof(void*)});
  } else {
    links_[slot] = target;
    store_link(slot, target);
  }
}

std::vector<Extent> LiveSet::remove_unreachable() {
  std::map<Address, Bytes> unreached;
  for (const LiveBlock& block : blocks_) unreached.emplace(block.payload.start, block.payload.size);
  std::vector<Address> pending(roots_.size());
  std::transform(roots_.begin(), roots_.end(), pending.begin(), address_of);
  while (!pending.empty()) {
    const Address target = pending.back();
    pending.pop_back();
    auto found = unreached.upper_bound(target);
    if (found == unreached.begin()) continue;
    --found;
    const Extent payload{found->first, found->second};
    if (!payload.contains(target)) continue;
    unreached.erase(found);
    for (auto link = links_.lower_bound(payload.start);
         link != links_.end() && payload.contains(link->first); ++link) {
      pending.push_back(link->second);
    }
  }
  for (std::size_t index = blocks_.size(); index-- > 0;) {
    if (unreached.contains(blocks_[index].payload.start)) erase(index);
  }
  std::vector<Extent> garbage;
  for (const auto& [start, size] : unreached) {
    links_.erase(links_.lower_bound(start), links_.lower_bound(start + size));
    garbage.push_back({start, size});
  }
  return garbage;
}

}  // namespace heapvet
