// Written by tools/record-surface.
#include "uses.hpp"

#include <invariants/heap/rules.hpp>
void use_invariants_heap_rules() {
  VARIABLE(heap_rule::kHeapWalk, const Rule);
  VARIABLE(heap_rule::kChunkList, const Rule);
  VARIABLE(heap_rule::kFencepost, const Rule);
  VARIABLE(heap_rule::kTagMismatch, const Rule);
  VARIABLE(heap_rule::kAdjacentFree, const Rule);
  VARIABLE(heap_rule::kListLink, const Rule);
  VARIABLE(heap_rule::kUsedOnList, const Rule);
  VARIABLE(heap_rule::kUnlistedBlock, const Rule);
  VARIABLE(heap_rule::kSizeClass, const Rule);
  VARIABLE(heap_rule::kAddressOrder, const Rule);
  VARIABLE(heap_rule::kBitmap, const Rule);
  VARIABLE(heap_rule::kCounter, const Rule);
  VARIABLE(heap_rule::kPageHeader, const Rule);
  VARIABLE(heap_rule::kPageList, const Rule);
  VARIABLE(heap_rule::kBuddySize, const Rule);
  VARIABLE(heap_rule::kBuddyPosition, const Rule);
  VARIABLE(heap_rule::kFreeBuddies, const Rule);
  VARIABLE(heap_rule::kPayloadBlock, const Rule);
  VARIABLE(heap_rule::kLeakedBlock, const Rule);
  VARIABLE(heap_rule::kStaleMark, const Rule);
  VARIABLE(heap_rule::kReachableFreed, const Rule);
  VARIABLE(heap_rule::kGarbageKept, const Rule);
}

#include <invariants/heap/walker.hpp>
void use_invariants_heap_walker() {
  CONSTRUCTOR(HeapWalker, HeapWalker(HeapView&, const MemorySource&));
  METHOD(HeapWalker, view, HeapView & ());
  METHOD(const HeapWalker, sound, bool());
  METHOD(const HeapWalker, readable, bool(Extent, Bytes));
  METHOD(const HeapWalker, readable, bool(Extent));
  METHOD(HeapWalker, stop, void(const Rule&, Extent, std::string));
  METHOD(HeapWalker, stop_at_unknown_state, void(Bytes));
  METHOD(HeapWalker, at_region, bool(Address, Bytes, Bytes));
  METHOD(HeapWalker, at_region, bool(Address, Bytes));
  METHOD(HeapWalker, begin_region, bool(Extent));
  METHOD(const HeapWalker, cursor, Address());
  METHOD(HeapWalker, at_block, bool(Bytes));
  METHOD(HeapWalker, add_block, BlockView * (Bytes, BlockState, Bytes, Bytes));
  METHOD(HeapWalker, add_block, BlockView * (Bytes, BlockState, Bytes));
  METHOD(HeapWalker, add_block, BlockView * (Bytes, BlockState));
  METHOD(HeapWalker, add_fence, BlockView * (Bytes));
  METHOD(HeapWalker, expect_sizes, void(Bytes, Bytes));
  METHOD(HeapWalker, begin_list, ListView & (std::string_view, ListKind));
  METHOD(HeapWalker, begin_list, ListView & (std::string_view));
  METHOD(HeapWalker, add_member, bool(Address, Bytes));
  METHOD(HeapWalker, add_back_link, void(Address));
}

#include <invariants/memory_source.hpp>
void use_invariants_memory_source() {
  struct LeastMemorySource : MemorySource {
    void* move_break(std::ptrdiff_t) override;
    void* map(std::size_t) override;
    void unmap(void*, std::size_t) override;
    void* borrow(std::size_t) override;
    void give_back(void*) override;
    bool granted(Extent) const override;
  };
  static_assert(!std::is_abstract_v<LeastMemorySource>);
  METHOD(MemorySource, move_break, void*(std::ptrdiff_t));
  METHOD(MemorySource, map, void*(std::size_t));
  METHOD(MemorySource, unmap, void(void*, std::size_t));
  METHOD(MemorySource, borrow, void*(std::size_t));
  METHOD(MemorySource, give_back, void(void*));
  METHOD(const MemorySource, granted, bool(Extent));
  CONSTRUCTOR(Setup, Setup());
  FIELD(Setup, length, Bytes);
  FIELD(Setup, basic_block, Bytes);
  FIELD_ORDER(Setup, .length = {}, .basic_block = {});
  BY_POSITION(Setup, Setup(Bytes, Bytes));
}

#include <invariants/model/model.hpp>
void use_invariants_model_model() {
  CONSTRUCTOR(OsCall, OsCall());
  ENUMERATORS(OsCall::Kind::MoveBreak, OsCall::Kind::Map, OsCall::Kind::Unmap, OsCall::Kind::Borrow,
              OsCall::Kind::GiveBack);
  FIELD(OsCall, kind, OsCall::Kind);
  FIELD(OsCall, bytes, std::int64_t);
  FIELD(OsCall, address, Address);
  FIELD_ORDER(OsCall, .kind = {}, .bytes = {}, .address = {});
  BY_POSITION(OsCall, OsCall(OsCall::Kind, std::int64_t, Address));
  CONSTRUCTOR(Statistics, Statistics());
  FIELD(Statistics, heap_bytes, std::optional<Bytes>);
  FIELD(Statistics, free_bytes, std::optional<Bytes>);
  FIELD(Statistics, largest_free, std::optional<Bytes>);
  FIELD_ORDER(Statistics, .heap_bytes = {}, .free_bytes = {}, .largest_free = {});
  BY_POSITION(Statistics,
              Statistics(std::optional<Bytes>, std::optional<Bytes>, std::optional<Bytes>));
  CONSTRUCTOR(Event, Event());
  ENUMERATORS(Event::Kind::Init, Event::Kind::Release, Event::Kind::Allocate, Event::Kind::Resize,
              Event::Kind::Free, Event::Kind::BadFree, Event::Kind::ForeignBreak,
              Event::Kind::Collect);
  FIELD(Event, kind, Event::Kind);
  FIELD(Event, setup, Setup);
  FIELD(Event, ok, bool);
  FIELD(Event, available, Bytes);
  FIELD(Event, request, Bytes);
  FIELD(Event, alignment, Bytes);
  FIELD(Event, old_payload, Extent);
  FIELD(Event, result, Address);
  FIELD(Event, os_calls, std::span<const OsCall>);
  FIELD(Event, garbage, std::span<const Extent>);
  FIELD(Event, before, const HeapView*);
  FIELD(Event, after, const HeapView*);
  FIELD(Event, statistics, Statistics);
  FIELD_ORDER(Event, .kind = {}, .setup = {}, .ok = {}, .available = {}, .request = {},
              .alignment = {}, .old_payload = {}, .result = {}, .os_calls = {}, .garbage = {},
              .before = {}, .after = {}, .statistics = {});
  BY_POSITION(Event, Event(Event::Kind, Setup, bool, Bytes, Bytes, Bytes, Extent, Address,
                           std::span<const OsCall>, std::span<const Extent>, const HeapView*,
                           const HeapView*, Statistics));
  struct LeastModel : Model {
    void reset() override;
    Judgement judge(const Event&) override;
    std::vector<const Rule*> rules() const override;
  };
  static_assert(!std::is_abstract_v<LeastModel>);
  struct FullModel : LeastModel {
    bool view(HeapView&) const override;
  };
  METHOD(Model, reset, void());
  METHOD(Model, judge, Judgement(const Event&));
  METHOD(const Model, view, bool(HeapView&));
  METHOD(const Model, rules, std::vector<const Rule*>());
  CONSTRUCTOR(ModelChoice, ModelChoice());
  FIELD(ModelChoice, name, std::string);
  FIELD(ModelChoice, parameters, std::map<std::string, std::int64_t>);
  METHOD(const ModelChoice, parameter, std::int64_t(const std::string&, std::int64_t));
  FIELD_ORDER(ModelChoice, .name = {}, .parameters = {});
  BY_POSITION(ModelChoice, ModelChoice(std::string, std::map<std::string, std::int64_t>));
  FUNCTION(make_model, std::unique_ptr<Model>(const ModelChoice&));
  FUNCTION(make_placement_model, std::unique_ptr<Model>(const ModelChoice&));
  FUNCTION(make_walked_model, std::unique_ptr<Model>(const ModelChoice&));
  FUNCTION(make_outside_model, std::unique_ptr<Model>(const ModelChoice&));
}

#include <invariants/model/outside/free_space.hpp>
void use_invariants_model_outside_free_space() {
  CONSTRUCTOR(Stretch, Stretch());
  FIELD(Stretch, span, Extent);
  FIELD(Stretch, piece, Bytes);
  FIELD(Stretch, merged, bool);
  FIELD(Stretch, rest, bool);
  FIELD_ORDER(Stretch, .span = {}, .piece = {}, .merged = {}, .rest = {});
  BY_POSITION(Stretch, Stretch(Extent, Bytes, bool, bool));
  CONSTRUCTOR(FreeSpace, FreeSpace());
  VARIABLE(FreeSpace::kMargin, const Bytes);
  METHOD(FreeSpace, clear, void());
  METHOD(FreeSpace, follow, void(const Event&));
  METHOD(FreeSpace, take, void(Extent));
  METHOD(FreeSpace, give_back, void(Extent));
  METHOD(const FreeSpace, stretches, const std::vector<Stretch>&());
  METHOD(const FreeSpace, gap_around, Bytes(const Stretch&));
  METHOD(const FreeSpace, segment, Extent());
  METHOD(const FreeSpace, live_bytes, Bytes());
  METHOD(const FreeSpace, live_count, std::size_t());
  FUNCTION(break_growth, Bytes(const Event&));
}

#include <invariants/model/outside/models.hpp>
void use_invariants_model_outside_models() {
  FUNCTION(make_stretches_model, std::unique_ptr<Model>(const ModelChoice&));
  FUNCTION(make_statistics_model, std::unique_ptr<Model>(const ModelChoice&));
  FUNCTION(make_capacity_model, std::unique_ptr<Model>(const ModelChoice&));
  FUNCTION(make_loans_model, std::unique_ptr<Model>(const ModelChoice&));
  FUNCTION(make_size_classes_model, std::unique_ptr<Model>(const ModelChoice&));
}

#include <invariants/model/outside/rules.hpp>
void use_invariants_model_outside_rules() {
  VARIABLE(kLostCapacity, const Rule);
  VARIABLE(kEarlyMilestone, const Rule);
  VARIABLE(kArenaKept, const Rule);
  VARIABLE(kIdleMemory, const Rule);
  VARIABLE(kWrongStatistics, const Rule);
  VARIABLE(kUncountedMetadata, const Rule);
  VARIABLE(kWrongSizeClass, const Rule);
}

#include <invariants/model/placement/parts/free_lists.hpp>
void use_invariants_model_placement_parts_free_lists() {
  CONSTRUCTOR(ListsByKey, ListsByKey());
  static_assert(std::is_same_v<ListsByKey::List, std::vector<Address>>);
  METHOD(ListsByKey, clear, void());
  METHOD(ListsByKey, push_front, void(Bytes, Address));
  METHOD(ListsByKey, remove, void(Address));
  METHOD(ListsByKey, succeed, void(Address, Bytes, Address));
  METHOD(const ListsByKey, first_from, const ListsByKey::List&(Bytes));
  METHOD(const ListsByKey, show, void(HeapView&));
}

#include <invariants/model/placement/parts/os_replay.hpp>
void use_invariants_model_placement_parts_os_replay() {
  CONSTRUCTOR(OsReplay, OsReplay());
  METHOD(OsReplay, begin, void(std::span<const OsCall>));
  METHOD(OsReplay, ask, Address(OsCall::Kind, Bytes));
  METHOD(OsReplay, give, void(OsCall::Kind, Extent));
  METHOD(const OsReplay, next, const OsCall*(OsCall::Kind));
  METHOD(OsReplay, accept_rest, void());
  METHOD(const OsReplay, agrees, bool());
  METHOD(const OsReplay, reference_asked, bool());
  METHOD(const OsReplay, subject_asked, bool());
  METHOD(const OsReplay, comparison, std::string());
}

#include <invariants/model/placement/parts/reference.hpp>
void use_invariants_model_placement_parts_reference() {
  struct LeastReference : Reference {
    using Reference::chosen_;
    using Reference::heap_;
    using Reference::os_;
    using Reference::seen;
    void reset() override;
    std::optional<Bytes> init(const Setup&) override;
    void release() override;
    Address allocate(Bytes) override;
    bool resize_in_place(Address, Bytes) override;
    void free(Address) override;
    Bytes granule() const override;
    Bytes least_part() const override;
  };
  static_assert(!std::is_abstract_v<LeastReference>);
  struct FullReference : LeastReference {
    bool view(HeapView&) const override;
    std::vector<const Rule*> rules() const override;
    void collect(std::span<const Extent>) override;
    void break_moved_by_another() override;
    void drop_front(Address, Address) override;
    bool lost_track() const override;
    bool takes_best_fit() const override;
    std::string where(Address) const override;
  };
  static_assert(std::is_convertible_v<Reference*, Model*>);
  METHOD(Reference, judge, Judgement(const Event&));
  METHOD(const Reference, rules, std::vector<const Rule*>());
  METHOD(const LeastReference, seen, const Event&());
  FIELD(LeastReference, heap_, Tiling);
  FIELD(LeastReference, os_, OsReplay);
  FIELD(LeastReference, chosen_, Extent);
}
