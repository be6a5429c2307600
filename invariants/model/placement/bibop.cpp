#include <fmt/core.h>

#include <algorithm>
#include <list>
#include <set>

#include "invariants/model/placement/reference.hpp"
#include "invariants/model/placement/references.hpp"

namespace heapvet {
namespace {

/// The reference for a big bag of pages. It keeps the set of used objects of each mapping, and for
/// each size class the pages with room.
///
/// Labs leave much of the layout open. So where the subject's choice is an allowed one it follows
/// that, and it learns how many objects a page holds by watching the first page fill.
class BibopReference final : public Reference {
 public:
  explicit BibopReference(const ModelChoice& choice)
      : open_layout_(choice.parameter("open_layout", 0) != 0),
        header_(static_cast<Bytes>(open_layout_ ? choice.parameter("most_header", 640)
                                                : choice.parameter("header", 48))),
        open_large_length_(choice.parameter("open_large_length", 0) != 0),
        may_keep_empty_(choice.parameter("may_keep_empty", 0) != 0),
        any_page_(choice.parameter("any_page", 0) != 0) {}

  void reset() override {
    mappings_.clear();
    classes_.clear();
    mapped_so_far_ = 0;
    released_ = false;
  }

  bool view(HeapView& view) const override {
    for (const auto& [start, mapping] : mappings_) show(view, {start, mapping.length}, mapping);
    for (const auto& [size, of_class] : classes_) {
      ListView& list = view.add_list(fmt::format("{}-byte pages with room", size));
      list.kind = ListKind::PagesWithRoom;
      list.members.assign(of_class.with_room.begin(), of_class.with_room.end());
    }
    return true;
  }

 private:
  static constexpr Bytes kPage = 4096;
  static constexpr Bytes kLargest = 1024;
  static constexpr Bytes kMostMapped = Bytes{1} << 40U;

  /// A page of small objects, or one large object.
  struct Mapping {
    Bytes length = 0;
    Bytes object_size = 0;
    std::size_t number = 0;
    std::set<Address> used;
  };

  /// The order of the full pages never affects a call, so they are simply those not listed here.
  struct SizeClass {
    std::list<Address> with_room;
    std::size_t objects_a_page = 0;  ///< 0 while an open layout has not shown it.
  };

  Bytes granule() const override { return smallest_; }
  Bytes least_part() const override { return 0; }

  std::optional<Bytes> init(const Setup& setup) override {
    release();
    released_ = false;
    smallest_ = setup.basic_block >= 16 ? 16 : 8;
    return 0;
  }

  void release() override {
    // The order in which pages go back is open, but all must go.
    while (const OsCall* call = os_.next(OsCall::Kind::Unmap)) {
      if (!mappings_.contains(call->address)) break;
      unmap(call->address);
    }
    while (!mappings_.empty() && !open_layout_) unmap(mappings_.begin()->first);
    reset();
    released_ = true;
  }

  Bytes object_for(Bytes request) const {
    if (request > kLargest) return next_multiple(header_ + request, kPage) - header_;
    Bytes size = smallest_;
    while (size < request) size *= 2;
    return size;
  }

  Address allocate(Bytes request) override {
    // With the layout open, so is the answer to a request of nothing.
    if (released_ || (request == 0 && (!open_layout_ || seen().result == 0))) return 0;
    if (request > kLargest) return allocate_large(request);
    const Bytes size = object_for(request);
    SizeClass& of_class = classes_[size];
    if (!open_layout_) of_class.objects_a_page = (kPage - header_) / size;
    learn_capacity(of_class, size);

    const Address page = choose_page(of_class, size);
    if (page == 0) return 0;
    Mapping& mapping = mappings_.at(page);
    const Address object = choose_object(page, mapping);
    mapping.used.insert(object);
    if (mapping.used.size() == of_class.objects_a_page) of_class.with_room.remove(page);
    return object;
  }

  /// With an open layout, a class's first page counts as full when the subject turns elsewhere,
  /// provided that it holds all that fits behind the largest header allowed.
  void learn_capacity(SizeClass& of_class, Bytes size) {
    if (of_class.objects_a_page != 0 || of_class.with_room.empty()) return;
    const Address page = of_class.with_room.front();
    const std::size_t held = mappings_.at(page).used.size();
    // A header may also be given whole slots, or a byte of its own for each object.
    const Bytes least = (kPage - next_multiple(header_, size)) / size;
    if (page_of(seen().result) == page || held < least) return;
    of_class.objects_a_page = held;
    of_class.with_room.pop_front();
  }

  Address choose_page(SizeClass& of_class, Bytes size) {
    const Address wanted = page_of(seen().result);
    const auto found = mappings_.find(wanted);
    if (found != mappings_.end() && found->second.used.empty()) {
      classes_[found->second.object_size].with_room.remove(wanted);
      found->second.object_size = size;
      of_class.with_room.push_front(wanted);
    }
    // Where an empty page is kept is open, so any page may be next once those are passed over.
    for (const Address page : of_class.with_room) {
      if (page == wanted) return page;
      if (!any_page_ && !mappings_.at(page).used.empty()) return page;
    }
    if (!of_class.with_room.empty()) return of_class.with_room.front();
    const Address page = map(kPage, size);
    if (page != 0) of_class.with_room.push_front(page);
    return page;
  }

  /// The subject's choice if that is a free object of the page; otherwise the lowest.
  Address choose_object(Address page, const Mapping& mapping) const {
    const Bytes size = mapping.object_size;
    const Address wanted = seen().result;
    Address first = page + header_;
    if (open_layout_) {
      const bool inside = page_of(wanted) == page && wanted != page;
      if (mapping.used.empty() && inside) return wanted;
      if (!mapping.used.empty()) first = page + 1 + (*mapping.used.begin() - page - 1) % size;
    }
    Address lowest = 0;
    for (Address object = first; object + size <= page + kPage; object += size) {
      if (mapping.used.contains(object)) continue;
      if (Extent{object, size}.contains(wanted)) return object;
      if (lowest == 0) lowest = object;
    }
    return lowest;
  }

  Address allocate_large(Bytes request) {
    if (open_layout_ && seen().result == 0 && request > kMostMapped >> 10U) os_.accept_rest();
    if (request > kMostMapped || (open_layout_ && seen().result == 0 && os_.agrees())) return 0;
    const Bytes exact = header_ + request;
    const Bytes rounded = next_multiple(exact, kPage);
    Bytes length = rounded;
    if (const OsCall* call = os_.next(OsCall::Kind::Map); call != nullptr && open_large_length_) {
      const auto asked = static_cast<Bytes>(call->bytes);
      if (asked >= (open_layout_ ? request : exact) && asked <= rounded + kPage) length = asked;
    }
    const Address start = map(length, open_layout_ ? request : object_for(request));
    if (start == 0) return 0;
    const bool follow = open_layout_ && page_of(seen().result) == start;
    const Address object = follow ? seen().result : start + header_;
    mappings_.at(start).used.insert(object);
    return object;
  }

  /// An aligned payload starts inside its object.
  std::pair<Address, Address> mapping_and_object_of(Address payload) const {
    const auto& [start, mapping] = *std::prev(mappings_.upper_bound(payload));
    return {start, *std::prev(mapping.used.upper_bound(payload))};
  }

  bool resize_in_place(Address payload, Bytes request) override {
    const auto [page, object] = mapping_and_object_of(payload);
    return request <= kMostMapped &&
           object_for(payload - object + request) == mappings_.at(page).object_size;
  }

  void free(Address payload) override {
    const auto [page, object] = mapping_and_object_of(payload);
    Mapping& mapping = mappings_.at(page);
    mapping.used.erase(object);
    if (mapping.object_size > kLargest) return unmap(page);
    SizeClass& of_class = classes_.at(mapping.object_size);
    if (mapping.used.size() + 1 == of_class.objects_a_page) of_class.with_room.push_front(page);
    if (!may_keep_empty_) {
      if (mapping.used.empty()) unmap(page);
      return;
    }
    while (const OsCall* call = os_.next(OsCall::Kind::Unmap)) {
      const auto found = mappings_.find(call->address);
      if (found == mappings_.end() || !found->second.used.empty()) break;
      unmap(call->address);
    }
  }

  Address map(Bytes length, Bytes object_size) {
    const Address start = os_.ask(OsCall::Kind::Map, length);
    if (start != 0) mappings_[start] = {length, object_size, ++mapped_so_far_, {}};
    return start;
  }

  void unmap(Address start) {
    const Mapping& mapping = mappings_.at(start);
    if (mapping.object_size <= kLargest) classes_.at(mapping.object_size).with_room.remove(start);
    os_.give(OsCall::Kind::Unmap, {start, mapping.length});
    mappings_.erase(start);
  }

  static Address page_of(Address address) { return address - address % kPage; }

  std::string where(Address address) const override {
    const auto found = mappings_.find(page_of(address));
    if (found == mappings_.end()) return "a place outside the reference's pages";
    const Mapping& mapping = found->second;
    return fmt::format("offset {} of mapping {} (objects of {} bytes)", address % kPage,
                       mapping.number, mapping.object_size);
  }

  /// Neighbouring free objects are shown as one block.
  void show(HeapView& view, Extent region, const Mapping& mapping) const {
    view.regions.emplace_back().extent = region;
    Address shown = region.start;
    const auto show_up_to = [&](Address end, BlockState state) {
      if (end <= shown) return;
      BlockView& block = view.blocks.emplace_back();
      block.extent = {shown, end - shown};
      if (state != BlockState::Fence) block.payload = block.extent;
      block.state = state;
      shown = end;
    };
    if (!open_layout_) show_up_to(region.start + header_, BlockState::Fence);
    for (const Address object : mapping.used) {
      show_up_to(object, shown == region.start ? BlockState::Fence : BlockState::Free);
      show_up_to(object + mapping.object_size, BlockState::Used);
    }
    show_up_to(region.end(), mapping.object_size > kLargest ? BlockState::Fence : BlockState::Free);
  }

  bool open_layout_;
  Bytes header_;
  bool open_large_length_;
  bool may_keep_empty_;
  bool any_page_;
  std::map<Address, Mapping> mappings_;
  std::map<Bytes, SizeClass> classes_;
  std::size_t mapped_so_far_ = 0;
  Bytes smallest_ = 8;
  bool released_ = false;
};

}  // namespace

std::unique_ptr<Model> make_bibop_reference(const ModelChoice& choice) {
  return std::make_unique<BibopReference>(choice);
}

}  // namespace heapvet
