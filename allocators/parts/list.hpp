#pragma once

#include <string_view>

#include "allocators/parts/expect.hpp"
#include "invariants/heap/walker.hpp"

namespace heapvet {

/// A doubly linked list, threaded through the `next` and `previous` fields of its nodes.
///
///     head -> [ node ] <-> [ node ] <-> [ node ] -> null
template <class Node>
class List {
 public:
  Node* head() const { return head_; }
  bool empty() const { return head_ == nullptr; }

  void push_front(Node* node) { link(nullptr, node, head_); }

  void remove(Node* node) {
    Node* const previous = node->previous;
    Node* const next = node->next;
    HEAPVET_EXPECT((previous == nullptr ? head_ : previous->next.get()) == node);
    point_forward(previous, next);
    if (next != nullptr) next->previous = previous;
  }

  /// `heir` takes the place of `node`.
  void replace(Node* node, Node* heir) { link(node->previous, heir, node->next); }

  /// Offers the nodes in order, and returns the first that is accepted.
  template <class Accept>
  Node* find_if(Accept accept) const {
    Node* node = head_;
    while (node != nullptr && !accept(node)) node = node->next;
    return node;
  }

  ListView& show(HeapWalker& walker, std::string_view name,
                 ListKind kind = ListKind::FreeBlocks) const {
    ListView& list = walker.begin_list(name, kind);
    for (Node* node = head_; node != nullptr; node = node->next) {
      if (!walker.add_member(address_of(node), sizeof(Node))) break;
      walker.add_back_link(address_of(node->previous));
    }
    return list;
  }

 private:
  void link(Node* previous, Node* node, Node* next) {
    node->previous = previous;
    node->next = next;
    point_forward(previous, node);
    if (next != nullptr) next->previous = node;
  }

  void point_forward(Node* from, Node* to) {
    if (from == nullptr) {
      head_ = to;
    } else {
      from->next = to;
    }
  }

  Node* head_ = nullptr;
};

}  // namespace heapvet
