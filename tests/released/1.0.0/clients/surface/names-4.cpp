// Written by tools/record-surface.
#include "uses.hpp"

#include <invariants/address.hpp>
void use_invariants_address() {
  static_assert(std::is_same_v<Address, std::uint64_t>);
  static_assert(std::is_same_v<Bytes, std::uint64_t>);
  FUNCTION(address_of, Address(const void*));
  CONSTRUCTOR(Extent, Extent());
  FIELD(Extent, start, Address);
  FIELD(Extent, size, Bytes);
  METHOD(const Extent, end, Address());
  METHOD(const Extent, contains, bool(Address));
  EQUALITY(const Extent, bool(const Extent&));
  FIELD_ORDER(Extent, .start = {}, .size = {});
  BY_POSITION(Extent, Extent(Address, Bytes));
}

#include <invariants/contract/moved_blocks_model.hpp>
void use_invariants_contract_moved_blocks_model() {
  CONSTRUCTOR(MovedBlocksModel, MovedBlocksModel());
  static_assert(std::is_convertible_v<MovedBlocksModel*, Model*>);
  METHOD(MovedBlocksModel, reset, void());
  METHOD(MovedBlocksModel, judge, Judgement(const Event&));
  METHOD(const MovedBlocksModel, rules, std::vector<const Rule*>());
}

#include <invariants/contract/ownership_map.hpp>
void use_invariants_contract_ownership_map() {
  ENUMERATORS(Owner::Nobody, Owner::Allocator, Owner::Program);
  VARIABLE(OwnershipMap::kPage, const Bytes);
  CONSTRUCTOR(OwnershipMap, OwnershipMap(Extent));
  CONSTRUCTOR(OwnershipMap, OwnershipMap());
  METHOD(const OwnershipMap, window, const Extent&());
  METHOD(const OwnershipMap, owner, Owner(Address));
  METHOD(const OwnershipMap, prefetch, void(Address));
  METHOD(OwnershipMap, assign, void(Extent, Owner));
  METHOD(const OwnershipMap, first_of, std::optional<Address>(Extent, Owner));
  METHOD(const OwnershipMap, first_not_of, std::optional<Address>(Extent, Owner));
}

#include <invariants/contract/reuse_model.hpp>
void use_invariants_contract_reuse_model() {
  CONSTRUCTOR(ReuseModel, ReuseModel());
  static_assert(std::is_convertible_v<ReuseModel*, Model*>);
  VARIABLE(ReuseModel::kRounds, const std::uint64_t);
  VARIABLE(ReuseModel::kGrownBytes, const std::int64_t);
  VARIABLE(ReuseModel::kGrowths, const std::uint64_t);
  METHOD(ReuseModel, reset, void());
  METHOD(ReuseModel, judge, Judgement(const Event&));
  METHOD(const ReuseModel, rules, std::vector<const Rule*>());
}

#include <invariants/contract/rules.hpp>
void use_invariants_contract_rules() {
  VARIABLE(contract::kLiveWrite, const Rule);
  VARIABLE(contract::kOutsideWrite, const Rule);
  VARIABLE(contract::kOutsideRead, const Rule);
  VARIABLE(contract::kStrayRead, const Rule);
  VARIABLE(contract::kGlobalOverflow, const Rule);
  VARIABLE(contract::kCrash, const Rule);
  VARIABLE(contract::kHang, const Rule);
  VARIABLE(contract::kAssertion, const Rule);
  VARIABLE(contract::kExit, const Rule);
  VARIABLE(contract::kOverlap, const Rule);
  VARIABLE(contract::kOutsideHeap, const Rule);
  VARIABLE(contract::kPayloadChanged, const Rule);
  VARIABLE(contract::kOverlappingCopy, const Rule);
  VARIABLE(contract::kUnheldUnlock, const Rule);
  VARIABLE(contract::kMisaligned, const Rule);
  VARIABLE(contract::kReallocLostData, const Rule);
  VARIABLE(contract::kReallocZero, const Rule);
  VARIABLE(contract::kCallocDirty, const Rule);
  VARIABLE(contract::kNeedlessNull, const Rule);
  VARIABLE(contract::kNoReuse, const Rule);
  VARIABLE(contract::kForeignMemory, const Rule);
  VARIABLE(contract::kInitFailed, const Rule);
  VARIABLE(contract::kBadFreeAccepted, const Rule);
  VARIABLE(contract::kGoodFreeRefused, const Rule);
  VARIABLE(contract::kAfterRelease, const Rule);
  VARIABLE(contract::kUsableSize, const Rule);
  VARIABLE(contract::kSelfCheck, const Rule);
  VARIABLE(contract::kForbiddenOutput, const Rule);
}

#include <invariants/cost/rules.hpp>
void use_invariants_cost_rules() {
  VARIABLE(kLinearFree, const Rule);
  VARIABLE(kLinearMalloc, const Rule);
  VARIABLE(kTooSlow, const Rule);
  FUNCTION(cost_rules, std::vector<const Rule*>());
}

#include <invariants/heap/applied_rules.hpp>
void use_invariants_heap_applied_rules() {
  CONSTRUCTOR(AppliedRules, AppliedRules());
  METHOD(AppliedRules, note, void(const HeapView&, bool, bool));
  METHOD(const AppliedRules, rules, const std::vector<const Rule*>&());
}

#include <invariants/heap/check.hpp>
void use_invariants_heap_check() {
  FUNCTION(check_heap, Judgement(const HeapView&));
  FUNCTION(check_payloads, Judgement(const HeapView&, std::span<const Extent>, bool, bool));
  FUNCTION(check_payloads, Judgement(const HeapView&, std::span<const Extent>, bool));
  CONSTRUCTOR(HeapJudgements, HeapJudgements());
  FIELD(HeapJudgements, structure, Judgement);
  FIELD(HeapJudgements, payloads, Judgement);
  FIELD_ORDER(HeapJudgements, .structure = {}, .payloads = {});
  BY_POSITION(HeapJudgements, HeapJudgements(Judgement, Judgement));
  FUNCTION(check_heap_and_payloads,
           HeapJudgements(const HeapView&, std::span<const Extent>, bool, bool));
}

#include <invariants/heap/checks/checks.hpp>
void use_invariants_heap_checks_checks() {
  FUNCTION(is_size_class, bool(const ListView&));
  FUNCTION(check_fenceposts, Judgement(Survey&));
  FUNCTION(check_tags, Judgement(Survey&));
  FUNCTION(check_counters, Judgement(Survey&));
  FUNCTION(check_merging, Judgement(Survey&));
  FUNCTION(check_free_lists, Judgement(Survey&));
  FUNCTION(check_bitmaps, Judgement(Survey&));
  FUNCTION(check_size_classes, Judgement(Survey&));
  FUNCTION(check_address_order, Judgement(Survey&));
  FUNCTION(check_back_links, Judgement(const HeapView&, const ListView&, const Rule&));
  FUNCTION(check_pages, Judgement(Survey&));
  FUNCTION(check_buddies, Judgement(Survey&));
  FUNCTION(check_holdings, Judgement(Survey&, std::span<const Extent>, bool, bool));
}

#include <invariants/heap/checks/survey.hpp>
void use_invariants_heap_checks_survey() {
  CONSTRUCTOR(Survey, Survey());
  CONSTRUCTOR(Survey::Region, Survey::Region());
  FIELD(Survey::Region, view, const RegionView*);
  FIELD(Survey::Region, blocks, std::span<const BlockView>);
  FIELD_ORDER(Survey::Region, .view = {}, .blocks = {});
  BY_POSITION(Survey::Region, Survey::Region(const RegionView*, std::span<const BlockView>));
  METHOD(Survey, take, Judgement(const HeapView&));
  METHOD(const Survey, view, const HeapView&());
  METHOD(const Survey, regions, std::span<const Survey::Region>());
  METHOD(const Survey, region_around, const Survey::Region*(Address));
  METHOD(const Survey, block_around, const BlockView*(Address));
  METHOD(const Survey, place_of, std::string(const BlockView&));
  METHOD(Survey, fresh_flags, std::vector<char> & (std::size_t));
  FUNCTION(header_of, Extent(const BlockView&));
}

#include <invariants/heap/heap_view.hpp>
void use_invariants_heap_heap_view() {
  ENUMERATORS(BlockState::Used, BlockState::Free, BlockState::Fence);
  CONSTRUCTOR(Footer, Footer());
  FIELD(Footer, size, Bytes);
  FIELD(Footer, free, bool);
  FIELD_ORDER(Footer, .size = {}, .free = {});
  BY_POSITION(Footer, Footer(Bytes, bool));
  CONSTRUCTOR(BlockView, BlockView());
  FIELD(BlockView, extent, Extent);
  FIELD(BlockView, payload, Extent);
  FIELD(BlockView, state, BlockState);
  FIELD(BlockView, untouched, bool);
  FIELD(BlockView, marked, bool);
  FIELD(BlockView, left_free, std::optional<bool>);
  FIELD(BlockView, left_size, std::optional<Bytes>);
  FIELD(BlockView, footer, std::optional<Footer>);
  FIELD(BlockView, buddy, std::optional<Address>);
  METHOD(const BlockView, is_free, bool());
  FIELD_ORDER(BlockView, .extent = {}, .payload = {}, .state = {}, .untouched = {}, .marked = {},
              .left_free = {}, .left_size = {}, .footer = {}, .buddy = {});
  BY_POSITION(BlockView,
              BlockView(Extent, Extent, BlockState, bool, bool, std::optional<bool>,
                        std::optional<Bytes>, std::optional<Footer>, std::optional<Address>));
  CONSTRUCTOR(PageHeader, PageHeader());
  FIELD(PageHeader, object_size, Bytes);
  FIELD(PageHeader, free_objects, Bytes);
  FIELD_ORDER(PageHeader, .object_size = {}, .free_objects = {});
  BY_POSITION(PageHeader, PageHeader(Bytes, Bytes));
  CONSTRUCTOR(RegionView, RegionView());
  FIELD(RegionView, extent, Extent);
  FIELD(RegionView, page, std::optional<PageHeader>);
  FIELD_ORDER(RegionView, .extent = {}, .page = {});
  BY_POSITION(RegionView, RegionView(Extent, std::optional<PageHeader>));
  ENUMERATORS(ListKind::FreeBlocks, ListKind::PagesWithRoom, ListKind::FullPages);
  CONSTRUCTOR(ListView, ListView());
  FIELD(ListView, name, std::string);
  FIELD(ListView, members, std::vector<Address>);
  FIELD(ListView, kind, ListKind);
  FIELD(ListView, back_links, std::vector<Address>);
  FIELD(ListView, before_head, std::optional<Address>);
  FIELD(ListView, smallest, Bytes);
  FIELD(ListView, largest, Bytes);
  FIELD(ListView, address_ordered, bool);
  FIELD(ListView, rover, Address);
  FIELD_ORDER(ListView, .name = {}, .members = {}, .kind = {}, .back_links = {}, .before_head = {},
              .smallest = {}, .largest = {}, .address_ordered = {}, .rover = {});
  BY_POSITION(ListView, ListView(std::string, std::vector<Address>, ListKind, std::vector<Address>,
                                 std::optional<Address>, Bytes, Bytes, bool, Address));
  CONSTRUCTOR(BitmapView, BitmapView());
  FIELD(BitmapView, name, std::string_view);
  FIELD(BitmapView, bits, std::uint64_t);
  FIELD(BitmapView, occupied, std::uint64_t);
  FIELD_ORDER(BitmapView, .name = {}, .bits = {}, .occupied = {});
  BY_POSITION(BitmapView, BitmapView(std::string_view, std::uint64_t, std::uint64_t));
  CONSTRUCTOR(CounterView, CounterView());
  ENUMERATORS(CounterView::Of::FreeBlocks, CounterView::Of::FreeBytes, CounterView::Of::UsedBlocks,
              CounterView::Of::Regions, CounterView::Of::RegionBytes);
  FIELD(CounterView, of, CounterView::Of);
  FIELD(CounterView, value, Bytes);
  FIELD_ORDER(CounterView, .of = {}, .value = {});
  BY_POSITION(CounterView, CounterView(CounterView::Of, Bytes));
  CONSTRUCTOR(BuddySystem, BuddySystem());
  ENUMERATORS(BuddySystem::Kind::Binary, BuddySystem::Kind::Fibonacci);
  FIELD(BuddySystem, kind, BuddySystem::Kind);
  FIELD(BuddySystem, basic_block, Bytes);
  METHOD(const BuddySystem, order_of, std::optional<unsigned int>(Bytes));
  METHOD(const BuddySystem, lower_part, Bytes(Bytes));
  FIELD_ORDER(BuddySystem, .kind = {}, .basic_block = {});
  BY_POSITION(BuddySystem, BuddySystem(BuddySystem::Kind, Bytes));
  CONSTRUCTOR(Promises, Promises());
  FIELD(Promises, tiles, bool);
  FIELD(Promises, fenced, bool);
  FIELD(Promises, merges, bool);
  FIELD(Promises, lists_free, bool);
  FIELD(Promises, reclaims, bool);
  FIELD_ORDER(Promises, .tiles = {}, .fenced = {}, .merges = {}, .lists_free = {}, .reclaims = {});
  BY_POSITION(Promises, Promises(bool, bool, bool, bool, bool));
  CONSTRUCTOR(HeapView, HeapView());
  FIELD(HeapView, regions, std::vector<RegionView>);
  FIELD(HeapView, blocks, std::vector<BlockView>);
  FIELD(HeapView, lists, std::vector<ListView>);
  FIELD(HeapView, bitmaps, std::vector<BitmapView>);
  FIELD(HeapView, counters, std::vector<CounterView>);
  FIELD(HeapView, buddies, std::optional<BuddySystem>);
  FIELD(HeapView, promises, Promises);
  FIELD(HeapView, damage, Judgement);
  METHOD(HeapView, clear, void());
  METHOD(HeapView, add_list, ListView & (std::string_view));
  METHOD(const HeapView, place_of, std::string(Address));
  FIELD(HeapView, spare_lists, std::vector<ListView>);
  FIELD_ORDER(HeapView, .regions = {}, .blocks = {}, .lists = {}, .bitmaps = {}, .counters = {},
              .buddies = {}, .promises = {}, .damage = {}, .spare_lists = {});
  BY_POSITION(HeapView,
              HeapView(std::vector<RegionView>, std::vector<BlockView>, std::vector<ListView>,
                       std::vector<BitmapView>, std::vector<CounterView>,
                       std::optional<BuddySystem>, Promises, Judgement, std::vector<ListView>));
}
