#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "allocators/allocator.hpp"
#include "allocators/paged/page.hpp"
#include "allocators/parts/expect.hpp"
#include "allocators/parts/list.hpp"

namespace heapvet {

/// A big bag of pages (BiBoP): each page serves one size class, so nothing ever splits or merges.
///
/// An object has no header, because its address gives its page. Each class lists its pages with
/// room apart from its full ones, so malloc and free search nothing. The price is rounding to a
/// power of two. A large object gets a mapping of its own, and an empty page goes back to the OS at
/// once.
class Bibop {
 public:
  static constexpr std::size_t kLargestRequest = 1024 * kGiB;
  static constexpr std::size_t kHeader = 0;
  static constexpr std::size_t kLeastFront = 0;

  explicit Bibop(MemorySource& source) : source_(&source) {}

  std::optional<std::size_t> init(const Setup& setup) {
    granule_ = granule_for(setup);
    return 0;
  }

  void release() {
    for (SizeClass& size_class : classes_) {
      for (List<Page>* pages : {&size_class.with_room, &size_class.full}) {
        while (!pages->empty()) unmap(pages->head(), *pages);
      }
    }
  }

  void* allocate(std::size_t request) {
    const std::size_t object_size = object_size_for(request);
    SizeClass& size_class = class_for(object_size);
    if (size_class.with_room.empty() && !map(object_size, size_class.with_room)) return nullptr;

    Page* page = size_class.with_room.head();
    HEAPVET_EXPECT(!page->is_full() && page->object_size() == object_size);
    void* object = page->take();
    if (page->is_full()) move(page, size_class.with_room, size_class.full);
    return object;
  }

  void deallocate(void* payload) {
    Page* page = Page::of(payload);
    SizeClass& size_class = class_for(page->object_size());
    if (page->is_full()) move(page, size_class.full, size_class.with_room);
    page->put_back(payload);
    if (page->is_empty()) unmap(page, size_class.with_room);
  }

  bool resize(void* payload, std::size_t request) const {
    const Page* page = Page::of(payload);
    return object_size_for(page->offset_in_object(payload) + request) == page->object_size();
  }

  static void drop_front(void* payload, std::size_t bytes) {
    Page::of(payload)->add_signpost(after(payload, bytes));
  }

  static std::size_t usable_size(void* payload) {
    const Page* page = Page::of(payload);
    return page->object_size() - page->offset_in_object(payload);
  }
  std::size_t granule() const { return granule_; }

  void show(HeapWalker& walker) const {
    HeapView& view = walker.view();
    view.promises = {.lists_free = true};
    for (std::size_t index = 0; index < classes_.size(); ++index) {
      show_list(walker, classes_[index].with_room, index, ListKind::PagesWithRoom);
      show_list(walker, classes_[index].full, index, ListKind::FullPages);
    }
    // By index, because showing a page adds a list.
    const std::size_t page_lists = view.lists.size();
    for (std::size_t list = 0; list < page_lists; ++list) {
      for (std::size_t n = 0; n < view.lists[list].members.size() && walker.sound(); ++n) {
        pointer_to<Page>(view.lists[list].members[n])->show(walker);
      }
    }
  }

 private:
  static constexpr std::size_t kSmallestObject = 8;
  static constexpr std::size_t kLargeClass = 8;  ///< After 8, 16, ... 1024. Its pages are all full.

  struct SizeClass {
    List<Page> with_room;
    List<Page> full;
  };

  std::size_t object_size_for(std::size_t request) const {
    if (request > Page::kLargestSmallObject) return Page::length_for(request) - Page::kHeader;
    return std::bit_ceil(std::max(request, granule_));
  }

  SizeClass& class_for(std::size_t object_size) {
    const auto index = static_cast<std::size_t>(std::bit_width(object_size / kSmallestObject)) - 1;
    return classes_[std::min(index, kLargeClass)];
  }

  static void move(Page* page, List<Page>& from, List<Page>& to) {
    from.remove(page);
    to.push_front(page);
  }

  bool map(std::size_t object_size, List<Page>& pages) {
    const std::size_t length = Page::length_for(object_size);
    auto* page = static_cast<Page*>(source_->map(length));
    if (page == nullptr) return false;
    poison_fresh(page, length);
    page->init(object_size);
    pages.push_front(page);
    return true;
  }

  void unmap(Page* page, List<Page>& pages) {
    pages.remove(page);
    unpoison(page, page->length());
    source_->unmap(page, page->length());
  }

  static void show_list(HeapWalker& walker, const List<Page>& pages, std::size_t index,
                        ListKind kind) {
    if (pages.empty()) return;
    const std::size_t size = kSmallestObject << index;
    std::string name = index == kLargeClass ? "large" : std::to_string(size);
    name += kind == ListKind::FullPages ? " full" : " with room";
    ListView& list = pages.show(walker, name, kind);
    list.smallest = size;
    if (index != kLargeClass) list.largest = size;
  }

  MemorySource* source_;
  std::size_t granule_ = granule_for({});
  std::array<SizeClass, kLargeClass + 1> classes_{};
};

}  // namespace heapvet
