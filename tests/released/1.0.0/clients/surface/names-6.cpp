// Written by tools/record-surface.
#include "uses.hpp"

#include <invariants/model/placement/parts/splitting.hpp>
void use_invariants_model_placement_parts_splitting() {
  struct LeastSplittingReference : SplittingReference {
    using SplittingReference::best_fit;
    void reset() override;
    std::optional<Bytes> init(const Setup&) override;
    void release() override;
    Address allocate(Bytes) override;
    Bytes granule() const override;
    Bytes least_part() const override;
    std::optional<Bytes> block_for(Bytes) const override;
    void unlist(Address) override;
    Extent free_block(Extent) override;
  };
  static_assert(!std::is_abstract_v<LeastSplittingReference>);
  struct FullSplittingReference : LeastSplittingReference {
    bool view(HeapView&) const override;
    std::vector<const Rule*> rules() const override;
    void collect(std::span<const Extent>) override;
    void break_moved_by_another() override;
    bool lost_track() const override;
    bool takes_best_fit() const override;
    std::string where(Address) const override;
  };
  static_assert(std::is_convertible_v<SplittingReference*, Reference*>);
  METHOD(const LeastSplittingReference, best_fit, Extent(const std::vector<Address>&, Bytes));
}

#include <invariants/model/placement/parts/tiling.hpp>
void use_invariants_model_placement_parts_tiling() {
  FUNCTION(next_multiple, Bytes(Bytes, Bytes));
  CONSTRUCTOR(Tiling, Tiling());
  CONSTRUCTOR(Tiling::Tile, Tiling::Tile());
  FIELD(Tiling::Tile, size, Bytes);
  FIELD(Tiling::Tile, state, BlockState);
  FIELD_ORDER(Tiling::Tile, .size = {}, .state = {});
  BY_POSITION(Tiling::Tile, Tiling::Tile(Bytes, BlockState));
  METHOD(Tiling, clear, void());
  METHOD(Tiling, add_region, void(Extent));
  METHOD(Tiling, extend_last_region, void(Bytes));
  METHOD(const Tiling, regions, const std::vector<Extent>&());
  METHOD(Tiling, put, void(Extent, BlockState));
  METHOD(const Tiling, tiles, const std::map<Address, Tiling::Tile>&());
  METHOD(const Tiling, at, Extent(Address));
  METHOD(const Tiling, around, Extent(Address));
  METHOD(const Tiling, free_around, std::optional<Extent>(Address));
  METHOD(const Tiling, free_before, std::optional<Extent>(Extent));
  METHOD(const Tiling, free_after, std::optional<Extent>(Extent));
  METHOD(const Tiling, free_tiles, std::vector<Address>());
  METHOD(const Tiling, where, std::string(Address));
  METHOD(const Tiling, show, void(HeapView&, Bytes, Bytes));
}

#include <invariants/model/placement/references.hpp>
void use_invariants_model_placement_references() {
  ENUMERATORS(TaggedFit::Implicit, TaggedFit::First, TaggedFit::Next, TaggedFit::Second,
              TaggedFit::Best, TaggedFit::TwoLevel);
  FUNCTION(make_tagged_reference, std::unique_ptr<Model>(TaggedFit));
  ENUMERATORS(FencedRung::Basic, FencedRung::Tagged, FencedRung::Segregated);
  FUNCTION(make_fenced_reference, std::unique_ptr<Model>(FencedRung));
  ENUMERATORS(ArenaKind::Salami, ArenaKind::Pool, ArenaKind::Binary, ArenaKind::Fibonacci);
  FUNCTION(make_arena_reference, std::unique_ptr<Model>(ArenaKind));
  FUNCTION(make_suballocator_reference, std::unique_ptr<Model>(const ModelChoice&));
  FUNCTION(make_bibop_reference, std::unique_ptr<Model>(const ModelChoice&));
}

#include <invariants/model/placement/rules.hpp>
void use_invariants_model_placement_rules() {
  VARIABLE(kWrongPlacement, const Rule);
  VARIABLE(kNotBestFit, const Rule);
  VARIABLE(kWrongNull, const Rule);
  VARIABLE(kWrongOsCall, const Rule);
  VARIABLE(kNeedlessGrowth, const Rule);
  VARIABLE(kMissedMerge, const Rule);
  VARIABLE(kWrongSplit, const Rule);
  VARIABLE(kWrongCapacity, const Rule);
}

#include <invariants/model/walked/models.hpp>
void use_invariants_model_walked_models() {
  FUNCTION(make_walked_fit, std::unique_ptr<Model>(const ModelChoice&));
  FUNCTION(make_walked_split, std::unique_ptr<Model>(const ModelChoice&));
  FUNCTION(make_unwalked_gaps, std::unique_ptr<Model>(const ModelChoice&));
  FUNCTION(make_chunk_calls, std::unique_ptr<Model>(const ModelChoice&));
  FUNCTION(make_joined_chunks, std::unique_ptr<Model>(const ModelChoice&));
  FUNCTION(make_conservative_collector, std::unique_ptr<Model>(const ModelChoice&));
}

#include <invariants/model/walked/rules.hpp>
void use_invariants_model_walked_rules() {
  VARIABLE(kWalkHelper, const Rule);
  VARIABLE(kUnwalkedChunk, const Rule);
}

#include <invariants/model/walked/walked_model.hpp>
void use_invariants_model_walked_walked_model() {
  CONSTRUCTOR(BlockFormat, BlockFormat(const ModelChoice&));
  METHOD(const BlockFormat, fixed, bool());
  METHOD(const BlockFormat, enough_for, Bytes(Bytes));
  FIELD(BlockFormat, header, Bytes);
  FIELD(BlockFormat, least_block, Bytes);
  FIELD(BlockFormat, slack, Bytes);
  FUNCTION(walked_block_at, const BlockView*(const HeapView*, Address));
  FUNCTION(heap_granted_by, Extent(const OsCall&));
  FUNCTION(grant_holding, const OsCall*(const Event&, Address));
  struct LeastWalkedModel : WalkedModel {
    using WalkedModel::draw;
    using WalkedModel::draw_cut;
    Judgement judge(const Event&) override;
    std::vector<const Rule*> rules() const override;
  };
  static_assert(!std::is_abstract_v<LeastWalkedModel>);
  struct FullWalkedModel : LeastWalkedModel {
    void reset() override;
    bool view(HeapView&) const override;
  };
  static_assert(std::is_convertible_v<WalkedModel*, Model*>);
  METHOD(WalkedModel, reset, void());
  METHOD(const WalkedModel, view, bool(HeapView&));
  METHOD(LeastWalkedModel, draw, void(const HeapView&, Extent, BlockState));
  METHOD(LeastWalkedModel, draw_cut, void(const HeapView&, Extent, Bytes, Bytes));
}

#include <invariants/rule.hpp>
void use_invariants_rule() {
  ENUMERATORS(Severity::Off, Severity::Warning, Severity::Deviation, Severity::Fault);
  FUNCTION(name_of, std::string_view(Severity));
  FUNCTION(severity_named, std::optional<Severity>(std::string_view));
  ENUMERATORS(RuleGroup::Safety, RuleGroup::Contract, RuleGroup::Structure, RuleGroup::Placement,
              RuleGroup::Collector, RuleGroup::Cost);
  FUNCTION(name_of, std::string_view(RuleGroup));
  CONSTRUCTOR(Rule, Rule());
  FIELD(Rule, name, std::string_view);
  FIELD(Rule, group, RuleGroup);
  FIELD(Rule, severity, Severity);
  FIELD(Rule, fatal, bool);
  FIELD(Rule, meaning, std::string_view);
  FIELD(Rule, causes, std::string_view);
  FIELD_ORDER(Rule, .name = {}, .group = {}, .severity = {}, .fatal = {}, .meaning = {},
              .causes = {});
  BY_POSITION(
      Rule, Rule(std::string_view, RuleGroup, Severity, bool, std::string_view, std::string_view));
  FUNCTION(all_rules, const std::vector<const Rule*>&());
  FUNCTION(rule_named, const Rule*(std::string_view));
  FUNCTION(contract_rules, std::vector<const Rule*>());
  FUNCTION(heap_rules, std::vector<const Rule*>());
  FUNCTION(placement_rules, std::vector<const Rule*>());
  FUNCTION(walked_rules, std::vector<const Rule*>());
  FUNCTION(outside_rules, std::vector<const Rule*>());
  CONSTRUCTOR(Violation, Violation());
  FIELD(Violation, rule, const Rule*);
  FIELD(Violation, message, std::string);
  FIELD(Violation, bytes, Extent);
  FIELD_ORDER(Violation, .rule = {}, .message = {}, .bytes = {});
  BY_POSITION(Violation, Violation(const Rule*, std::string, Extent));
  static_assert(std::is_same_v<Judgement, std::optional<Violation>>);
}
