// Written by tools/record-surface.
#include "uses.hpp"

#include <harness/os/simulated_os.hpp>
void use_harness_os_simulated_os() {
  static_assert(std::is_convertible_v<SimulatedOs*, MemorySource*>);
  CONSTRUCTOR(SimulatedOs, SimulatedOs(const OsSpecification&));
  METHOD(SimulatedOs, move_break, void*(std::ptrdiff_t));
  METHOD(SimulatedOs, map, void*(std::size_t));
  METHOD(SimulatedOs, unmap, void(void*, std::size_t));
  METHOD(SimulatedOs, borrow, void*(std::size_t));
  METHOD(SimulatedOs, give_back, void(void*));
  METHOD(const SimulatedOs, granted, bool(Extent));
  METHOD(SimulatedOs, protect, void(Extent, bool));
  METHOD(SimulatedOs, reset, void());
  METHOD(SimulatedOs, reset_break, void());
  METHOD(SimulatedOs, fail, void(std::uint64_t, bool));
  METHOD(SimulatedOs, move_break_for_another, Address(Bytes));
  METHOD(const SimulatedOs, grants, std::vector<Extent>());
  METHOD(const SimulatedOs, held, Bytes());
  METHOD(const SimulatedOs, borrowed_size, std::optional<Bytes>(Address));
  METHOD(const SimulatedOs, break_start, Address());
  METHOD(const SimulatedOs, space, const AddressSpace&());
  METHOD(const SimulatedOs, is_beside_break, bool(Address));
  METHOD(const SimulatedOs, fresh_break_byte, std::uint8_t());
  METHOD(const SimulatedOs, calls, const std::vector<OsCall>&());
  METHOD(const SimulatedOs, failed_on_demand, bool());
  METHOD(const SimulatedOs, lost_payload, std::optional<Address>());
  METHOD(SimulatedOs, forget_calls, void());
  METHOD(SimulatedOs, statics, OwnershipMap & ());
  METHOD(const SimulatedOs, statics, const OwnershipMap&());
  METHOD(SimulatedOs, heap, OwnershipMap & ());
  METHOD(const SimulatedOs, heap, const OwnershipMap&());
  METHOD(SimulatedOs, owners_at, OwnershipMap & (Address));
}

#include <harness/program/live_set.hpp>
void use_harness_program_live_set() {
  CONSTRUCTOR(LiveBlock, LiveBlock());
  FIELD(LiveBlock, name, BlockId);
  FIELD(LiveBlock, payload, Extent);
  FIELD(LiveBlock, pattern, Pattern);
  FIELD_ORDER(LiveBlock, .name = {}, .payload = {}, .pattern = {});
  BY_POSITION(LiveBlock, LiveBlock(BlockId, Extent, Pattern));
  CONSTRUCTOR(LiveSet, LiveSet(SimulatedOs&));
  METHOD(LiveSet, reset, void());
  METHOD(LiveSet, drop_all, void());
  METHOD(const LiveSet, blocks, const std::vector<LiveBlock>&());
  METHOD(const LiveSet, sorted, std::vector<LiveBlock>());
  METHOD(const LiveSet, named, const LiveBlock*(BlockId));
  METHOD(const LiveSet, prefetch, void(BlockId));
  METHOD(const LiveSet, holding, const LiveBlock*(Address));
  METHOD(const LiveSet, last_address, Address(BlockId));
  METHOD(LiveSet, unname, void(BlockId));
  METHOD(LiveSet, add, void(BlockId, Extent));
  METHOD(LiveSet, remove, void(const LiveBlock&));
  METHOD(const LiveSet, damage, std::optional<Extent>(const LiveBlock&));
  METHOD(LiveSet, set_fill, void(Bytes));
  METHOD(LiveSet, add_root, void(Address));
  METHOD(LiveSet, drop_roots, void(Extent));
  METHOD(const LiveSet, roots, const std::vector<void*>&());
  METHOD(LiveSet, link, void(const LiveBlock&, Address, Address));
  METHOD(LiveSet, remove_unreachable, std::vector<Extent>());
}

#include <harness/program/pattern.hpp>
void use_harness_program_pattern() {
  CONSTRUCTOR(Pattern, Pattern());
  CONSTRUCTOR(Pattern, Pattern(Bytes, std::uint64_t));
  METHOD(const Pattern, paint, void(Extent));
  METHOD(const Pattern, repaint, void(Address, Extent));
  METHOD(const Pattern, damage, std::optional<Extent>(Extent));
  FUNCTION(Pattern::looks_mixed, bool(Address));
}

#include <harness/run/contract.hpp>
void use_harness_run_contract() {
  FUNCTION(request_of, Bytes(const Call&));
  CONSTRUCTOR(Contract, Contract(Subject&, SimulatedOs&, const Specification&, LiveSet&));
  METHOD(Contract, reset, void(const Trace&));
  METHOD(Contract, init, void(Setup, Event&));
  METHOD(Contract, release, void(Event&));
  METHOD(Contract, allocate, void(const Call&, Event&));
  METHOD(Contract, resize, void(const Call&, const LiveBlock&, Event&));
  METHOD(Contract, free, void(const LiveBlock*, Address, Event&));
  METHOD(Contract, bad_free, void(Address, Event&));
  METHOD(Contract, free_foreign, void(Event&));
  METHOD(Contract, collect, void(Event&));
  METHOD(Contract, check_all_payloads, bool());
  METHOD(const Contract, rules, std::vector<const Rule*>());
  METHOD(const Contract, refusals, const Refusals&());
  METHOD(const Contract, released, bool());
  METHOD(const Contract, exited, bool());
}

#include <harness/run/inspector.hpp>
void use_harness_run_inspector() {
  CONSTRUCTOR(Inspector, Inspector(Subject&, const Specification&, const LiveSet&, Contract&));
  METHOD(Inspector, reset, void());
  METHOD(Inspector, after, void(Event&));
  METHOD(Inspector, at_end, void());
  METHOD(Inspector, self_check, std::optional<bool>());
  METHOD(const Inspector, view, const HeapView*());
  METHOD(const Inspector, reference_view, bool(HeapView&));
  METHOD(const Inspector, rules, std::vector<const Rule*>());
}

#include <harness/run/refusals.hpp>
void use_harness_run_refusals() {
  CONSTRUCTOR(Refusals, Refusals(const Specification&, const SimulatedOs&));
  METHOD(Refusals, reset, void());
  METHOD(Refusals, follow, void(const Event&));
  METHOD(const Refusals, any, bool());
  METHOD(const Refusals, let_down, bool(const Event&));
  METHOD(const Refusals, objection_to_null, std::optional<std::string>(Bytes));
}

#include <harness/run/runner.hpp>
void use_harness_run_runner() {
  CONSTRUCTOR(Finding, Finding());
  FIELD(Finding, violation, Violation);
  FIELD(Finding, severity, Severity);
  FIELD(Finding, trigger, std::optional<Trigger>);
  FIELD(Finding, call, std::size_t);
  FIELD(Finding, where, Backtrace);
  FIELD_ORDER(Finding, .violation = {}, .severity = {}, .trigger = {}, .call = {}, .where = {});
  BY_POSITION(Finding,
              Finding(Violation, Severity, std::optional<Trigger>, std::size_t, Backtrace));
  CONSTRUCTOR(Runner, Runner(Subject&, SimulatedOs&, Specification));
  METHOD(Runner, play, const std::vector<Finding>&(const Trace&));
  METHOD(Runner, begin, void(const Trace*));
  METHOD(Runner, begin, void());
  METHOD(Runner, step, bool(const Call&));
  METHOD(Runner, finish, const std::vector<Finding>&());
  FIELD(Runner, observer, std::function<void(const Event&)>);
  VARIABLE(Runner::journal, Journal*);
  METHOD(const Runner, specification, const Specification&());
  METHOD(const Runner, stances, const Stances&());
  METHOD(const Runner, os, const SimulatedOs&());
  METHOD(const Runner, live, const LiveSet&());
  METHOD(const Runner, live_blocks, std::vector<LiveBlock>());
  METHOD(const Runner, view, const HeapView*());
  METHOD(const Runner, reference_view, bool(HeapView&));
  METHOD(const Runner, skipped, bool());
  METHOD(const Runner, last_result, Address());
  METHOD(const Runner, calls_made, std::uint64_t());
  METHOD(Runner, self_check, std::optional<bool>());
  METHOD(const Runner, rules_applied, std::vector<const Rule*>());
}

#include <harness/search/probes.hpp>
void use_harness_search_probes() {
  FUNCTION(stubbed_operations, std::vector<Op>(Runner&));
  FUNCTION(fresh_capacity, Bytes(Runner&, const Setup&));
  FUNCTION(set_pieces, std::vector<Trace>(const Specification&, Bytes));
}

#include <harness/search/problems.hpp>
void use_harness_search_problems() {
  CONSTRUCTOR(Problem, Problem());
  FIELD(Problem, trace, Trace);
  FIELD(Problem, finding, Finding);
  FIELD_ORDER(Problem, .trace = {}, .finding = {});
  BY_POSITION(Problem, Problem(Trace, Finding));
  FUNCTION(is_echo, bool(const Finding&, const std::vector<Finding>&));
  CONSTRUCTOR(Problems, Problems(Runner&, Stances&));
  METHOD(Problems, consider, void(const Trace&, const std::vector<Finding>&));
  METHOD(const Problems, fails, bool());
  METHOD(const Problems, corrupts, bool());
  METHOD(const Problems, distinct, std::vector<Problem>());
}

#include <harness/search/search.hpp>
void use_harness_search_search() {
  VARIABLE(kDefaultBudget, const std::uint64_t);
  CONSTRUCTOR(SearchOptions, SearchOptions());
  FIELD(SearchOptions, seed, std::uint64_t);
  FIELD(SearchOptions, budget, std::uint64_t);
  FIELD(SearchOptions, seconds, double);
  FIELD(SearchOptions, guided, bool);
  FIELD(SearchOptions, first_only, bool);
  FIELD(SearchOptions, progress, std::function<void(std::uint64_t)>);
  FIELD_ORDER(SearchOptions, .seed = {}, .budget = {}, .seconds = {}, .guided = {},
              .first_only = {}, .progress = {});
  BY_POSITION(SearchOptions, SearchOptions(std::uint64_t, std::uint64_t, double, bool, bool,
                                           std::function<void(std::uint64_t)>));
  CONSTRUCTOR(SearchResult, SearchResult());
  FIELD(SearchResult, problems, std::vector<Problem>);
  FIELD(SearchResult, traces, std::uint64_t);
  FIELD(SearchResult, failing_traces, std::uint64_t);
  FIELD(SearchResult, calls, std::uint64_t);
  FIELD(SearchResult, served, bool);
  FIELD(SearchResult, calls_to_first, std::optional<std::uint64_t>);
  FIELD(SearchResult, cpu_seconds_to_first, double);
  FIELD_ORDER(SearchResult, .problems = {}, .traces = {}, .failing_traces = {}, .calls = {},
              .served = {}, .calls_to_first = {}, .cpu_seconds_to_first = {});
  BY_POSITION(SearchResult,
              SearchResult(std::vector<Problem>, std::uint64_t, std::uint64_t, std::uint64_t, bool,
                           std::optional<std::uint64_t>, double));
  FUNCTION(search, SearchResult(Runner&, const SearchOptions&));
}

#include <harness/search/shrinker.hpp>
void use_harness_search_shrinker() {
  FUNCTION(find_like, const Finding*(const std::vector<Finding>&, const Finding&));
  FUNCTION(shrink, Trace(Runner&, const Trace&, const Finding&));
}
