#include "host/protocol/message.hpp"

#include <nlohmann/json.hpp>

#include "host/protocol/jobs.hpp"
#include "host/protocol/lines.hpp"
#include "host/protocol/native.hpp"

using nlohmann::json;

template <class Value>
struct nlohmann::adl_serializer<std::optional<Value>> {
  static void to_json(json& out, const std::optional<Value>& value) {
    if (value) out = *value;
  }
  static void from_json(const json& in, std::optional<Value>& value) {
    if (!in.is_null()) value = in.get<Value>();
  }
};

/// As [index, value].
template <class... Choices>
struct nlohmann::adl_serializer<std::variant<Choices...>> {
  static void to_json(json& out, const std::variant<Choices...>& value) {
    std::visit([&](const auto& chosen) { out = json::array({value.index(), chosen}); }, value);
  }
  static void from_json(const json& in, std::variant<Choices...>& value) {
    std::size_t index = 0;
    ((in.at(0) == index++ ? void(value = in.at(1).get<Choices>()) : void()), ...);
  }
};

namespace heapvet {
namespace {

/// Rules, severities and triggers travel by name: a submission may have damaged the driver, and
/// a wrong number would index past the end of a table.
template <class Found>
Found known(Found found, const json& name) {
  if (!found) throw std::logic_error("the driver sent an unknown name: " + name.dump());
  return found;
}

const Rule* rule_of(const json& name) { return known(rule_named(name.get<std::string>()), name); }

}  // namespace
}  // namespace heapvet

template <>
struct nlohmann::adl_serializer<std::vector<const heapvet::Rule*>> {
  static void to_json(json& out, const std::vector<const heapvet::Rule*>& rules) {
    for (const heapvet::Rule* rule : rules) out.push_back(rule->name);
  }
  static void from_json(const json& in, std::vector<const heapvet::Rule*>& rules) {
    for (const json& name : in) rules.push_back(heapvet::rule_of(name));
  }
};

namespace heapvet {

void to_json(json& out, const Trace& trace) { out = to_text(trace); }
void from_json(const json& in, Trace& trace) { trace = parse_trace(in.get<std::string>()); }

/// Without its backtrace, which means nothing in another process.
void to_json(json& out, const Finding& finding) {
  const auto& [rule, message, bytes] = finding.violation;
  out = {rule->name,
         message,
         bytes.start,
         bytes.size,
         name_of(finding.severity),
         finding.trigger ? name_of(*finding.trigger) : "",
         finding.call,
         finding.isolated};
}

void from_json(const json& in, Finding& finding) {
  finding = {{rule_of(in.at(0)), in.at(1), {in.at(2), in.at(3)}},
             *known(severity_named(in.at(4).get<std::string>()), in),
             trigger_named(in.at(5).get<std::string>()),
             in.at(6)};
  finding.isolated = in.at(7);
}

/// The HTML page embeds this form too, so it is compact: a row is its layer, and then its numbers
/// without the trailing zeros.
void to_json(json& out, const Frame& frame) {
  out = json::object();
  for (const Frame::Change& change : frame.changes) {
    std::vector<std::uint64_t> numbers = {static_cast<std::uint64_t>(change.layer)};
    numbers.insert(numbers.end(), change.row.begin(), change.row.end());
    while (numbers.size() > 2 && numbers.back() == 0) numbers.pop_back();
    out[change.added ? "add" : "drop"].push_back(numbers);
  }
  if (frame.viewed) out["viewed"] = true;
  if (frame.predicted) out["predicted"] = true;
  if (frame.skipped) out["skipped"] = true;
  if (frame.result != 0) out["result"] = frame.result;
}
void from_json(const json& in, Frame& frame) {
  frame = {in.contains("skipped"), in.contains("viewed"), in.contains("predicted"),
           in.value("result", Address{0})};
  for (const bool added : {false, true}) {
    for (auto numbers :
         in.value(added ? "add" : "drop", std::vector<std::vector<std::uint64_t>>())) {
      numbers.resize(1 + Row().size());
      if (numbers[0] >= kLayerCount) continue;
      frame.changes.push_back({static_cast<Layer>(numbers[0]), added});
      std::copy(numbers.begin() + 1, numbers.end(), frame.changes.back().row.begin());
    }
  }
}

#define FIELDS NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE

FIELDS(Setup, length, basic_block)
FIELDS(ModelChoice, name, parameters)
FIELDS(OsSpecification, budget, break_start, dirty_break, init_resets_break, may_borrow,
       zero_until_used, mappings_touch, lends_oddly)
FIELDS(Specification, operations, stances, severities, models, os, alignment,
       small_blocks_align_less, largest_request, widest_request, fixed_arena, reuses_memory,
       interior_free_frees, may_keep_garbage, bad_free, bad_free_message, setups, sizes,
       largest_possible, may_refuse_odd_lengths, status_byte)
FIELDS(Statistics, heap_bytes, free_bytes, largest_free)
FIELDS(Problem, trace, finding)
FIELDS(Progress, traces, calls, findings)
FIELDS(SearchJob, seed, budget, seconds, guided, first_only, digest)
FIELDS(SearchJob::Answer, problems, traces, failing_traces, calls, served, symptoms, maps_twice,
       calls_to_first, cpu_seconds_to_first, rules_applied, reached, stubs, tiers, digest,
       cpu_seconds)
FIELDS(Play, findings, calls, untried)
FIELDS(ReplayJob, traces)
FIELDS(ReplayJob::Answer, plays, rules_applied, maps_twice)
FIELDS(ShrinkJob, problem)
FIELDS(GroupJob, traces)
FIELDS(EvidenceJob, problem)
FIELDS(AccessSite, frames, call)
FIELDS(Evidence::Read, load, writer, global, is_the_pointer)
FIELDS(Evidence::Suspect, pc, failing_share, passing_share)
FIELDS(Evidence, finding, output, stop, writer, request, last_call, second_init, walk, reads,
       stores, suspects, period, checker_accepts)
FIELDS(TimelineJob, trace)
FIELDS(Timeline::Mark, rule, message, call, start, size, memory_start, memory)
FIELDS(Timeline, frames, lists, names, findings)
FIELDS(ObserveJob, trace, rule)
FIELDS(Sight, os_requests, os_held, available, result, heap_walk, statistics)
FIELDS(ObserveJob::Answer, heap_start, skipped, sight)
FIELDS(ExhaustiveJob, depth)
FIELDS(ExhaustiveJob::Answer, depth, states, sizes, wider_depth, wider_states, traces, calls,
       failing)
FIELDS(StepsJob, traces, default_setup)
FIELDS(CountedPlay, steps, peak_live, peak_heap, failure)
FIELDS(FuzzJob, arguments, seconds, known, found_folder, log)
FIELDS(FuzzJob::Answer, done, status)
FIELDS(FeaturesJob, traces)
FIELDS(FeaturesJob::Features, features, fails)
FIELDS(Order, job, module, variant, specification, shared_file, token)
FIELDS(Reply, answer, error, loaded, token)
FIELDS(LinesRequest, module, addresses, all_blocks)
FIELDS(SourceFrame, file, line, function)
FIELDS(LinesAnswer, frames, blocks)
FIELDS(WorkloadSize, items, rounds, n, m, seed)
FIELDS(NativeChoice, variant, module, library, operations, alignment, widest_request, fixed_arena,
       huge_pages, break_start, budget, setup)
FIELDS(TrialRequest, subject, timed, workload, size, calls_file, warm_up, cut_off, stop_file)
FIELDS(TrialResult, ending, detail, calls, timed_calls, seconds, figures)
FIELDS(ShimRequest, subject, record, check, check_every)

template <class Message>
std::string to_message(const Message& message) {
  return json(message).dump(-1, ' ', false, json::error_handler_t::replace);
}

template <class Message>
std::optional<Message> from_message(std::string_view text) {
  try {
    return json::parse(text).get<Message>();
  } catch (const json::exception&) {
    return std::nullopt;
  }
}

#define HEAPVET_MESSAGE(Message)                   \
  template std::string to_message(const Message&); \
  template std::optional<Message> from_message(std::string_view);
HEAPVET_MESSAGE(Order)
HEAPVET_MESSAGE(Reply)
HEAPVET_MESSAGE(Timeline)
HEAPVET_MESSAGE(LinesRequest)
HEAPVET_MESSAGE(LinesAnswer)
HEAPVET_MESSAGE(TrialRequest)
HEAPVET_MESSAGE(TrialResult)
HEAPVET_MESSAGE(ShimRequest)

}  // namespace heapvet
