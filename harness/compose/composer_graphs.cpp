#include <algorithm>

#include "harness/compose/composer.hpp"

namespace heapvet {

Bytes Composer::interior(const Held& block) {
  if (block.size == 0) return 0;
  return random_.pick<Bytes>({0, 0, block.size - 1, random_.below(block.size)});
}

void Composer::link(std::vector<Call>& calls, Held from, Held to) {
  const Bytes words = from.size / sizeof(void*);
  if (words == 0) return;
  const auto word = random_.pick<Bytes>({0, words - 1, random_.below(words)});
  add(calls, {Op::Link, from.name, to.name, word * sizeof(void*), interior(to)});
}

// A list in either direction of address, a ring, or a fan from one block; held by one root or none.
void Composer::chain(std::vector<Call>& calls) {
  const std::size_t count = 2 + random_.index(crowded_ && random_.one_in(8) ? 300 : 10);
  const bool fan = random_.one_in(4);
  std::vector<Held> nodes;
  for (std::size_t index = 0; index < count; ++index) {
    const Bytes words = fan && index == 0 ? count : random_.between(1, 6);
    allocate(calls, sizes_.ordinary(words * sizeof(void*)));
    nodes.push_back(held_.back());
  }
  if (!fan && random_.one_in(2)) std::ranges::reverse(nodes);
  for (std::size_t index = 1; index < count; ++index) {
    if (fan) {
      add(calls, {Op::Link, nodes[0].name, nodes[index].name, index * sizeof(void*)});
    } else {
      link(calls, nodes[index - 1], nodes[index]);
    }
  }
  if (random_.one_in(3)) link(calls, nodes.back(), nodes[0]);
  const bool rooted = !random_.one_in(4);
  if (rooted) add(calls, {Op::Root, nodes[0].name, kNull, 0, interior(nodes[0])});
  add(calls, {Op::Collect});
  if (rooted && random_.one_in(2)) {
    add(calls, {Op::Unroot, nodes[0].name});
    add(calls, {Op::Collect});
  }
}

void Composer::tend_graph(std::vector<Call>& calls) {
  const Held block = random_.pick(held_);
  switch (random_.below(12)) {
    case 0:
      return chain(calls);
    case 1:
    case 2:
      return add(calls, {Op::Collect});
    case 3:
      return add(calls, {Op::Unroot, block.name});
    case 4:
      return add(calls, {Op::Link, block.name, kNull});
    case 5:
    case 6:
    case 7:
      return add(calls, {Op::Root, block.name, kNull, 0, interior(block)});
    default:
      return link(calls, block, random_.pick(held_));
  }
}

}  // namespace heapvet
