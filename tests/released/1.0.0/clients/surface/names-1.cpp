// Written by tools/record-surface.
#include "uses.hpp"

#include <fuzz/description.hpp>
void use_fuzz_description() {
  CONSTRUCTOR(Description, Description());
  FIELD(Description, name, std::string);
  FIELD(Description, specification, Specification);
  FIELD(Description, make_subject, std::function<std::unique_ptr<Subject>(MemorySource&)>);
  FIELD_ORDER(Description, .name = {}, .specification = {}, .make_subject = {});
  BY_POSITION(Description, Description(std::string, Specification,
                                       std::function<std::unique_ptr<Subject>(MemorySource&)>));
  FUNCTION(described_subjects, std::vector<Description>());
}

#include <fuzz/rig.hpp>
void use_fuzz_rig() {
  CONSTRUCTOR(Rig, Rig(const Description&));
  FIELD(Rig, os, SimulatedOs);
  FIELD(Rig, subject, std::unique_ptr<Subject>);
  FIELD(Rig, runner, Runner);
  FUNCTION(trace_of_input, Trace(std::string_view));
  FUNCTION(headline, std::string(const Finding&));
  FUNCTION(on_sanitizer_report, void(std::function<void()>));
}

#include <harness/compose/composer.hpp>
void use_harness_compose_composer() {
  CONSTRUCTOR(Composer, Composer(const Specification&, const Stances&, Random&, const Runner*));
  CONSTRUCTOR(Composer, Composer(const Specification&, const Stances&, Random&));
  METHOD(Composer, restyle, void(const Setup&, Weight));
  METHOD(Composer, follow, void(const Call&));
  METHOD(Composer, compose, void(std::vector<Call>&));
  METHOD(Composer, provoke, void(std::vector<Call>&, Trigger));
  METHOD(Composer, free_all, void(std::vector<Call>&));
  METHOD(Composer, allocate, BlockId(std::vector<Call>&, Bytes));
  METHOD(Composer, free, void(std::vector<Call>&, BlockId));
  METHOD(Composer, sizes, Sizes & ());
}

#include <harness/compose/mutator.hpp>
void use_harness_compose_mutator() {
  FUNCTION(mutate, void(Trace&, const Specification&, std::uint64_t, Weight));
  FUNCTION(mutate, void(Trace&, const Specification&, std::uint64_t));
  FUNCTION(cross_over, Trace(const Trace&, const Trace&, std::uint64_t));
  FUNCTION(first_setup, Setup(const Trace&, const Specification&));
}

#include <harness/compose/random.hpp>
void use_harness_compose_random() {
  CONSTRUCTOR(Random, Random(std::uint64_t));
  FUNCTION(Random::mix, std::uint64_t(std::uint64_t));
  METHOD(Random, next, std::uint64_t());
  METHOD(Random, below, std::uint64_t(std::uint64_t));
  METHOD(Random, index, std::size_t(std::size_t));
  METHOD(Random, between, std::uint64_t(std::uint64_t, std::uint64_t));
  METHOD(Random, one_in, bool(std::uint64_t));
  METHOD(Random, percent, bool(unsigned int));
  METHOD(Random, up_to_any_scale, std::uint64_t(std::uint64_t));
}

#include <harness/compose/sizes.hpp>
void use_harness_compose_sizes() {
  ENUMERATORS(Weight::Light, Weight::Heavy, Weight::Crowded);
  CONSTRUCTOR(Sizes, Sizes(const Specification&, Random&));
  METHOD(Sizes, restyle, void(Bytes, Weight));
  METHOD(Sizes, favour, void(Bytes));
  METHOD(Sizes, any, Bytes());
  METHOD(Sizes, filling, Bytes(Bytes));
  METHOD(Sizes, near, Bytes(Bytes));
  METHOD(Sizes, huge, Bytes(Bytes));
  METHOD(const Sizes, ordinary, Bytes(Bytes));
  METHOD(const Sizes, most, Bytes());
}

#include <harness/course_traces/course_trace.hpp>
void use_harness_course_traces_course_trace() {
  FUNCTION(parse_course_trace, std::optional<Trace>(std::string_view));
}

#include <harness/course_traces/lines.hpp>
void use_harness_course_traces_lines() {
  CONSTRUCTOR(CourseLines, CourseLines(std::string_view));
  METHOD(CourseLines, next, bool());
  METHOD(const CourseLines, size, std::size_t());
  SUBSCRIPT(const CourseLines, std::string_view(std::size_t));
  METHOD(const CourseLines, has_keyword, bool(std::size_t, std::string_view));
  METHOD(const CourseLines, number, std::optional<Bytes>(std::size_t));
  METHOD(const CourseLines, refuse, void(const std::string&));
}

#include <harness/course_traces/rep.hpp>
void use_harness_course_traces_rep() {
  FUNCTION(parse_rep, std::optional<Trace>(std::string_view));
}

#include <harness/course_traces/script.hpp>
void use_harness_course_traces_script() {
  FUNCTION(parse_course_script, std::optional<Trace>(std::string_view));
}

#include <harness/exhaustive/bounds.hpp>
void use_harness_exhaustive_bounds() {
  CONSTRUCTOR(Bounds, Bounds());
  FIELD(Bounds, opening, std::vector<Call>);
  FIELD(Bounds, sizes, std::vector<Bytes>);
  FIELD(Bounds, depth, unsigned int);
  FIELD(Bounds, more_operations, bool);
  FIELD_ORDER(Bounds, .opening = {}, .sizes = {}, .depth = {}, .more_operations = {});
  BY_POSITION(Bounds, Bounds(std::vector<Call>, std::vector<Bytes>, unsigned int, bool));
  FUNCTION(tiny_heap_bounds, Bounds(Runner&, const SimulatedOs&, unsigned int));
}

#include <harness/exhaustive/explore.hpp>
void use_harness_exhaustive_explore() {
  CONSTRUCTOR(Exploration, Exploration());
  FIELD(Exploration, depth, unsigned int);
  FIELD(Exploration, states, std::uint64_t);
  FIELD(Exploration, traces, std::uint64_t);
  FIELD(Exploration, calls, std::uint64_t);
  FIELD(Exploration, failing, std::optional<Trace>);
  FIELD_ORDER(Exploration, .depth = {}, .states = {}, .traces = {}, .calls = {}, .failing = {});
  BY_POSITION(Exploration, Exploration(unsigned int, std::uint64_t, std::uint64_t, std::uint64_t,
                                       std::optional<Trace>));
  ENUMERATORS(Merging::EqualStates, Merging::None);
  FUNCTION(explore, Exploration(Runner&, const Bounds&, Merging));
  FUNCTION(explore, Exploration(Runner&, const Bounds&));
}

#include <harness/exhaustive/state.hpp>
void use_harness_exhaustive_state() {
  CONSTRUCTOR(StateWriter, StateWriter());
  METHOD(StateWriter, clear, void());
  METHOD(StateWriter, write, void(std::uint64_t));
  METHOD(StateWriter, write_address, void(Address));
  METHOD(StateWriter, write, void(const HeapView&));
  METHOD(const StateWriter, text, const std::string&());
}

#include <harness/guard/backtrace.hpp>
void use_harness_guard_backtrace() {
  static_assert(std::is_same_v<Backtrace, std::array<Address, 12>>);
  FUNCTION(walk_frames, Backtrace(Address, Address, Address, Address));
}

#include <harness/guard/guard.hpp>
void use_harness_guard_guard() {
  CONSTRUCTOR(Incident, Incident());
  FIELD(Incident, violation, Violation);
  FIELD(Incident, where, Backtrace);
  FIELD_ORDER(Incident, .violation = {}, .where = {});
  BY_POSITION(Incident, Incident(Violation, Backtrace));
  CONSTRUCTOR(Guard, Guard());
  METHOD(const Guard, active, bool());
  METHOD(const Guard, calls, std::uint64_t());
  METHOD(Guard, note, void(const Rule&, std::string, Extent));
  METHOD(Guard, note, void(const Rule&, std::string));
  METHOD(Guard, report, void(const Rule&, std::string_view, Extent));
  METHOD(Guard, report, void(const Rule&, std::string_view));
  METHOD(Guard, stop, void(const Rule&, std::string_view, Extent, const Backtrace&));
  METHOD(Guard, exit, void(int));
  METHOD(Guard, print, void(std::string_view));
  METHOD(const Guard, backtrace, Backtrace());
  METHOD(const Guard, backtrace_from, Backtrace(Address, Address, Address));
  FIELD(Guard, incidents, std::vector<Incident>);
  FIELD(Guard, exit_status, std::optional<int>);
  FIELD(Guard, output, std::string);
  FIELD(Guard, output_forbidden, bool);
  VARIABLE(guard, Guard);
  FUNCTION(catch_crashes, void(unsigned int));
}

#include <harness/guard/journal.hpp>
void use_harness_guard_journal() {
  CONSTRUCTOR(Journal, Journal());
  VARIABLE(Journal::kCapacity, const std::size_t);
  static_assert(std::is_same_v<Journal::Entry, std::array<std::uint64_t, 5>>);
  FIELD(Journal, length, std::uint64_t);
  FIELD(Journal, entries, std::array<Journal::Entry, Journal::kCapacity>);
  METHOD(Journal, append, void(const Call&));
  METHOD(const Journal, trace, Trace());
  FIELD_ORDER(Journal, .length = {}, .entries = {});
  BY_POSITION(Journal, Journal(std::uint64_t, std::array<Journal::Entry, Journal::kCapacity>));
}

#include <harness/guard/meter.hpp>
void use_harness_guard_meter() {
  VARIABLE(kBytesPerStep, const Bytes);
  VARIABLE(kStepsPerOsCall, const std::uint64_t);
  VARIABLE(kStepsPerByteHandled, const std::uint64_t);
  FUNCTION(steps_to_touch, std::uint64_t(Bytes));
  CONSTRUCTOR(Meter, Meter());
  VARIABLE(Meter::kUnlimited, const std::uint64_t);
  VARIABLE(Meter::kFullPatience, const unsigned int);
  FIELD(Meter, steps, std::uint64_t);
  FIELD(Meter, limit, std::uint64_t);
  FIELD(Meter, steps_in_calls, std::uint64_t);
  FIELD(Meter, overhead, std::uint64_t);
  FIELD(Meter, in_call, bool);
  FIELD(Meter, last_access, Address);
  FIELD(Meter, path, std::uint64_t);
  FIELD(Meter, last_call_path, std::uint64_t);
  FIELD(Meter, patience, unsigned int);
  METHOD(const Meter, work, std::uint64_t());
  METHOD(Meter, spend, void(std::uint64_t));
  METHOD(Meter, allow_for_new_memory, void(Bytes));
  FIELD_ORDER(Meter, .steps = {}, .limit = {}, .steps_in_calls = {}, .overhead = {}, .in_call = {},
              .last_access = {}, .path = {}, .last_call_path = {}, .patience = {});
  BY_POSITION(Meter, Meter(std::uint64_t, std::uint64_t, std::uint64_t, std::uint64_t, bool,
                           Address, std::uint64_t, std::uint64_t, unsigned int));
  VARIABLE(meter, Meter);
}

#include <harness/guard/wording.hpp>
void use_harness_guard_wording() {
  FUNCTION(word_incident, std::string(const Violation&, std::string_view, const LiveSet&,
                                      const SimulatedOs&, const Trace&));
}

#include <harness/os/address_space.hpp>
void use_harness_os_address_space() {
  VARIABLE(kDirt, const std::uint8_t);
  VARIABLE(AddressSpace::kMargin, const Bytes);
  CONSTRUCTOR(AddressSpace, AddressSpace(Address));
  METHOD(const AddressSpace, whole, Extent());
  METHOD(const AddressSpace, break_area, Extent());
  METHOD(const AddressSpace, borrow_area, Extent());
  METHOD(const AddressSpace, map_area, Extent());
  FUNCTION(AddressSpace::scrub, Bytes(Extent, std::uint8_t, Extent));
  FUNCTION(AddressSpace::scrub, Bytes(Extent, std::uint8_t));
  METHOD(const AddressSpace, busy_part, Extent(Extent));
  FUNCTION(AddressSpace::discard, void(Extent));
}
