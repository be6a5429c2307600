// Written by tools/record-surface.
#include "uses.hpp"

#include <harness/subject/specification.hpp>
void use_harness_subject_specification() {
  ENUMERATORS(Trigger::ZeroSize, Trigger::HugeSize, Trigger::CallocOverflow, Trigger::FreeNull,
              Trigger::ReallocNull, Trigger::ReallocZero, Trigger::OsRefusal, Trigger::SecondInit,
              Trigger::AfterRelease, Trigger::ForeignBreak, Trigger::DoubleFree,
              Trigger::InteriorFree, Trigger::ForeignFree);
  VARIABLE(kTriggerCount, const std::size_t);
  FUNCTION(name_of, std::string_view(Trigger));
  FUNCTION(trigger_named, std::optional<Trigger>(std::string_view));
  ENUMERATORS(Stance::Never, Stance::Optional, Stance::Required);
  ENUMERATORS(BadFree::Ignored, BadFree::Refused);
  CONSTRUCTOR(OsSpecification, OsSpecification());
  FIELD(OsSpecification, budget, Bytes);
  FIELD(OsSpecification, break_start, Address);
  FIELD(OsSpecification, dirty_break, bool);
  FIELD(OsSpecification, init_resets_break, bool);
  FIELD(OsSpecification, may_borrow, bool);
  FIELD_ORDER(OsSpecification, .budget = {}, .break_start = {}, .dirty_break = {},
              .init_resets_break = {}, .may_borrow = {});
  BY_POSITION(OsSpecification, OsSpecification(Bytes, Address, bool, bool, bool));
  CONSTRUCTOR(Specification, Specification());
  FIELD(Specification, operations, std::set<Op>);
  FIELD(Specification, stances, std::map<Trigger, Stance>);
  FIELD(Specification, severities, std::map<std::string, Severity>);
  FIELD(Specification, models, std::vector<ModelChoice>);
  FIELD(Specification, os, OsSpecification);
  FIELD(Specification, alignment, Bytes);
  FIELD(Specification, small_blocks_align_less, bool);
  FIELD(Specification, largest_request, Bytes);
  FIELD(Specification, widest_request, Bytes);
  FIELD(Specification, fixed_arena, bool);
  FIELD(Specification, reuses_memory, bool);
  FIELD(Specification, interior_free_frees, bool);
  FIELD(Specification, may_keep_garbage, bool);
  FIELD(Specification, bad_free, BadFree);
  FIELD(Specification, bad_free_message, std::string);
  FIELD(Specification, setups, std::vector<Setup>);
  FIELD(Specification, sizes, std::vector<Bytes>);
  METHOD(const Specification, offers, bool(Op));
  METHOD(const Specification, stance, Stance(Trigger));
  METHOD(const Specification, severity, Severity(const Rule&));
  FIELD_ORDER(Specification, .operations = {}, .stances = {}, .severities = {}, .models = {},
              .os = {}, .alignment = {}, .small_blocks_align_less = {}, .largest_request = {},
              .widest_request = {}, .fixed_arena = {}, .reuses_memory = {},
              .interior_free_frees = {}, .may_keep_garbage = {}, .bad_free = {},
              .bad_free_message = {}, .setups = {}, .sizes = {});
  BY_POSITION(Specification,
              Specification(std::set<Op>, std::map<Trigger, Stance>,
                            std::map<std::string, Severity>, std::vector<ModelChoice>,
                            OsSpecification, Bytes, bool, Bytes, Bytes, bool, bool, bool, bool,
                            BadFree, std::string, std::vector<Setup>, std::vector<Bytes>));
}

#include <harness/subject/subject.hpp>
void use_harness_subject_subject() {
  CONSTRUCTOR(Abilities, Abilities());
  FIELD(Abilities, view, bool);
  FIELD(Abilities, usable_size, bool);
  FIELD(Abilities, statistics, bool);
  FIELD_ORDER(Abilities, .view = {}, .usable_size = {}, .statistics = {});
  BY_POSITION(Abilities, Abilities(bool, bool, bool));
  struct LeastSubject : Subject {
    void reset() override;
    std::optional<Bytes> init(const Setup&) override;
    void* malloc(std::size_t) override;
    bool free(void*) override;
  };
  static_assert(!std::is_abstract_v<LeastSubject>);
  struct FullSubject : LeastSubject {
    void release() override;
    void* realloc(void*, std::size_t) override;
    void* calloc(std::size_t, std::size_t) override;
    void* aligned(std::size_t, std::size_t) override;
    void collect(std::span<void* const>) override;
    Abilities abilities() const override;
    bool view(HeapView&) override;
    std::optional<bool> self_check() override;
    std::optional<std::size_t> usable_size(void*) override;
    Statistics statistics() override;
  };
  METHOD(Subject, reset, void());
  METHOD(Subject, init, std::optional<Bytes>(const Setup&));
  METHOD(Subject, release, void());
  METHOD(Subject, malloc, void*(std::size_t));
  METHOD(Subject, free, bool(void*));
  METHOD(Subject, realloc, void*(void*, std::size_t));
  METHOD(Subject, calloc, void*(std::size_t, std::size_t));
  METHOD(Subject, aligned, void*(std::size_t, std::size_t));
  METHOD(Subject, collect, void(std::span<void* const>));
  METHOD(const Subject, abilities, Abilities());
  METHOD(Subject, view, bool(HeapView&));
  METHOD(Subject, self_check, std::optional<bool>());
  METHOD(Subject, usable_size, std::optional<std::size_t>(void*));
  METHOD(Subject, statistics, Statistics());
}

#include <harness/subject/triggers.hpp>
void use_harness_subject_triggers() {
  CONSTRUCTOR(Stances, Stances(const Specification&));
  SUBSCRIPT(const Stances, Stance(Trigger));
  METHOD(const Stances, tries, bool(Trigger));
  METHOD(Stances, forbid, void(Trigger));
  METHOD(Stances, forbid, void(Op));
  METHOD(const Stances, offers, bool(Op));
  METHOD(const Stances, is_plain, bool(const Call&));
  METHOD(const Stances, trigger_of, std::optional<Trigger>(const Call&));
  METHOD(const Stances, permits, bool(const Call&));
  METHOD(const Stances, widest_request, Bytes());
}

#include <harness/trace/bytes.hpp>
void use_harness_trace_bytes() {
  VARIABLE(kTraceBytesVersion, const unsigned int);
  FUNCTION(decode_trace, Trace(std::string_view));
  FUNCTION(encode_trace, std::string(const Trace&));
  FUNCTION(encoded_version, std::optional<unsigned int>(std::string_view));
}

#include <harness/trace/operands.hpp>
void use_harness_trace_operands() {
  FUNCTION(operands_of, std::string_view(Op));
  FUNCTION(is_block_operand, bool(char));
  FUNCTION(is_optional_operand, bool(char));
}

#include <harness/trace/text.hpp>
void use_harness_trace_text() {
  VARIABLE(kTraceTextVersion, const unsigned int);
  static_assert(std::is_convertible_v<TraceError*, std::runtime_error*>);
  FUNCTION(parse_trace, Trace(std::string_view));
  FUNCTION(to_text, std::string(const Trace&, const Call&));
  FUNCTION(to_text, std::string(const Trace&));
  FUNCTION(to_file_text, std::string(const Trace&));
  FUNCTION(is_keyword, bool(std::string_view, std::string_view));
}

#include <harness/trace/trace.hpp>
void use_harness_trace_trace() {
  ENUMERATORS(Op::Malloc, Op::Free, Op::Realloc, Op::Calloc, Op::Init, Op::FailOs, Op::Aligned,
              Op::Release, Op::FreeAgain, Op::FreeInside, Op::FreeForeign, Op::MoveBreak, Op::Root,
              Op::Unroot, Op::Link, Op::Collect, Op::Fill);
  VARIABLE(kOpCount, const std::size_t);
  VARIABLE(kMixedFill, const Bytes);
  FUNCTION(name_of, std::string_view(Op));
  static_assert(std::is_same_v<BlockId, std::uint32_t>);
  VARIABLE(kNull, const BlockId);
  CONSTRUCTOR(Call, Call());
  FIELD(Call, op, Op);
  FIELD(Call, block, BlockId);
  FIELD(Call, other, BlockId);
  FIELD(Call, size, Bytes);
  FIELD(Call, extra, Bytes);
  EQUALITY(const Call, bool(const Call&));
  FIELD_ORDER(Call, .op = {}, .block = {}, .other = {}, .size = {}, .extra = {});
  BY_POSITION(Call, Call(Op, BlockId, BlockId, Bytes, Bytes));
  FUNCTION(assigns, bool(Op));
  CONSTRUCTOR(Trace, Trace());
  FIELD(Trace, calls, std::vector<Call>);
  FIELD(Trace, names, std::vector<std::string>);
  METHOD(const Trace, name, std::string(BlockId));
  FIELD_ORDER(Trace, .calls = {}, .names = {});
  BY_POSITION(Trace, Trace(std::vector<Call>, std::vector<std::string>));
  FUNCTION(tidy, Trace(const Trace&));
}

#include <harness/workloads/call_stream.hpp>
void use_harness_workloads_call_stream() {
  static_assert(std::is_same_v<CallConsumer, std::function<bool(std::span<const Call>)>>);
  VARIABLE(CallStream::kBatch, const std::size_t);
  CONSTRUCTOR(CallStream, CallStream(CallConsumer));
  METHOD(const CallStream, wanted, bool());
  METHOD(CallStream, malloc, void(std::uint64_t, Bytes));
  METHOD(CallStream, free, void(std::uint64_t));
  METHOD(CallStream, add, void(const Call&));
  METHOD(CallStream, flush, void());
}

#include <harness/workloads/growth.hpp>
void use_harness_workloads_growth() {
  ENUMERATORS(Growth::Constant, Growth::Logarithmic, Growth::Linear);
  ENUMERATORS(Crowd::LiveBlocks, Crowd::FreeBlocks);
  FUNCTION(name_of, std::string_view(Growth));
  FUNCTION(name_of, std::string_view(Crowd));
  VARIABLE(kCrowdSizes, const std::array<std::uint64_t, 4>);
  static_assert(std::is_same_v<StepCurve, std::array<std::uint64_t, kCrowdSizes.size()>>);
  CONSTRUCTOR(ProbeCalls, ProbeCalls());
  FIELD(ProbeCalls, op, Op);
  FIELD(ProbeCalls, first, std::size_t);
  FIELD(ProbeCalls, count, std::size_t);
  FIELD_ORDER(ProbeCalls, .op = {}, .first = {}, .count = {});
  BY_POSITION(ProbeCalls, ProbeCalls(Op, std::size_t, std::size_t));
  CONSTRUCTOR(GrowthProbe, GrowthProbe());
  FIELD(GrowthProbe, trace, Trace);
  FIELD(GrowthProbe, counted, std::vector<ProbeCalls>);
  FIELD_ORDER(GrowthProbe, .trace = {}, .counted = {});
  BY_POSITION(GrowthProbe, GrowthProbe(Trace, std::vector<ProbeCalls>));
  FUNCTION(growth_probe, GrowthProbe(Crowd, std::uint64_t, Bytes));
  FUNCTION(classify_growth, Growth(const StepCurve&));
}

#include <harness/workloads/plain_calls.hpp>
void use_harness_workloads_plain_calls() {
  FUNCTION(plain_calls, std::vector<Call>(const Trace&));
  CONSTRUCTOR(LiveBytes, LiveBytes());
  METHOD(LiveBytes, apply, void(const Call&));
  METHOD(const LiveBytes, now, Bytes());
  METHOD(const LiveBytes, peak, Bytes());
  METHOD(const LiveBytes, size_of, Bytes(BlockId));
  METHOD(const LiveBytes, ample_arena, Bytes());
  FUNCTION(requested_bytes, Bytes(const Call&));
}

#include <harness/workloads/workloads.hpp>
void use_harness_workloads_workloads() {
  CONSTRUCTOR(WorkloadSize, WorkloadSize());
  FIELD(WorkloadSize, items, std::uint64_t);
  FIELD(WorkloadSize, rounds, std::uint64_t);
  FIELD(WorkloadSize, n, std::uint64_t);
  FIELD(WorkloadSize, m, std::uint64_t);
  FIELD(WorkloadSize, seed, std::uint64_t);
  FIELD_ORDER(WorkloadSize, .items = {}, .rounds = {}, .n = {}, .m = {}, .seed = {});
  BY_POSITION(WorkloadSize, WorkloadSize(std::uint64_t, std::uint64_t, std::uint64_t, std::uint64_t,
                                         std::uint64_t));
  static_assert(std::is_same_v<WorkloadAnswer, std::optional<std::uint64_t>>);
  CONSTRUCTOR(Workload, Workload());
  FIELD(Workload, name, std::string_view);
  FIELD(Workload, summary, std::string_view);
  FIELD(Workload, standard, WorkloadSize);
  FIELD(Workload, small, WorkloadSize);
  FIELD(Workload, generate, WorkloadAnswer(*)(const WorkloadSize&, CallStream&));
  FIELD(Workload, opening_calls_per_item, std::uint64_t);
  FIELD(Workload, fills_blocks, bool);
  FIELD_ORDER(Workload, .name = {}, .summary = {}, .standard = {}, .small = {}, .generate = {},
              .opening_calls_per_item = {}, .fills_blocks = {});
  BY_POSITION(Workload,
              Workload(std::string_view, std::string_view, WorkloadSize, WorkloadSize,
                       WorkloadAnswer(*)(const WorkloadSize&, CallStream&), std::uint64_t, bool));
  FUNCTION(all_workloads, std::span<const Workload>());
  FUNCTION(workload_named, const Workload*(std::string_view));
  FUNCTION(stream_workload,
           WorkloadAnswer(const Workload&, const WorkloadSize&, const CallConsumer&));
  FUNCTION(workload_trace, Trace(const Workload&, const WorkloadSize&));
}

#include <heapvet.hpp>
void use_heapvet() {}
