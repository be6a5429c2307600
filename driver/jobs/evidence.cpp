// Confirms one finding, and gathers what the command needs to say where its cause lies.

#include <nlohmann/json.hpp>

#include "driver/job.hpp"
#include "driver/jobs/access_log.hpp"
#include "driver/jobs/spectrum.hpp"
#include "driver/protocol.hpp"
#include "harness/guard/guard.hpp"
#include "harness/search/shrinker.hpp"
#include "harness/trace/text.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

constexpr std::size_t kLongestRecorded = 20'000;
constexpr std::size_t kLongestForSpectrum = 1000;
constexpr std::size_t kReadsFollowed = 24;

nlohmann::json frames_in_module(const Backtrace& backtrace) {
  nlohmann::json frames = nlohmann::json::array();
  for (const Address pc : backtrace) {
    if (watch.code.contains(pc)) frames.push_back(watch.module->in_file(pc));
  }
  return frames;
}

nlohmann::json pack_entry(const AccessLog::Entry* entry) {
  if (entry == nullptr) return nullptr;
  return {{"frames", frames_in_module(entry->where)}, {"call", entry->call}};
}

/// The last reads before the symptom, the latest first, each with the store behind it.
nlohmann::json last_reads(const AccessLog& log, const Finding& finding) {
  constexpr Bytes kFieldReach = 64;
  const Address bad = finding.violation.bytes.start;
  nlohmann::json reads = nlohmann::json::array();
  std::set<Address> seen;
  for (auto load = log.loads().rbegin(); load != log.loads().rend(); ++load) {
    if (load->call != finding.call || reads.size() == kReadsFollowed) break;
    if (!seen.insert(load->bytes.start).second) continue;
    nlohmann::json read = pack_entry(&*load);
    read["writer"] = pack_entry(log.writer_of(load->bytes, load->stores_before));
    read["global"] = watch.os->statics().window().contains(load->bytes.start);
    read["is_the_pointer"] = load->bytes.size == sizeof(void*) && finding.where[0] != 0 &&
                             bad - load->value + kFieldReach <= 2 * kFieldReach;
    reads.push_back(read);
  }
  return reads;
}

void add_accesses(nlohmann::json& answer, Runner& runner, const Trace& trace,
                  const Finding& finding) {
  AccessLog log;
  watch.record([&](const Access& access) { log.add(access); });
  runner.begin(&trace);
  for (std::size_t index = 0; index < trace.calls.size(); ++index) {
    log.begin_call(index);
    if (!runner.step(trace.calls[index])) break;
  }
  watch.record(nullptr);

  const Extent bytes = finding.violation.bytes;
  const bool holds_wrong_value = finding.where[0] == 0 && bytes.size != 0;
  answer["writer"] =
      pack_entry(holds_wrong_value ? log.writer_of(bytes, log.stores().size()) : nullptr);
  answer["request"] = pack_entry(log.request() ? &*log.request() : nullptr);
  answer["last_call"] = pack_entry(log.last_of(finding.call));
  for (std::size_t index = 1; index < finding.call; ++index) {
    if (trace.calls[index].op == Op::Init) answer["second_init"] = pack_entry(log.last_of(index));
  }
  for (const AccessLog::Entry& load : log.walk()) answer["walk"].push_back(pack_entry(&load));
  answer["reads"] = last_reads(log, finding);
  answer["period"] = finding.violation.rule == &contract::kHang ? log.period() : 0;
  for (auto store = log.stores().rbegin(); store != log.stores().rend(); ++store) {
    if (answer["stores"].size() == 4 * kReadsFollowed) break;
    answer["stores"].push_back(pack_entry(&*store));
  }
}

nlohmann::json evidence_job(Loaded& loaded, const nlohmann::json& request) {
  Runner& runner = loaded.runner;
  const Trace trace = parse_trace(request.at("trace").get_ref<const std::string&>());
  const Finding* const again = find_like(runner.play(trace), unpack_finding(request.at("finding")));
  if (again == nullptr) return {{"finding", nullptr}};
  const Finding finding = *again;

  const nlohmann::json none = nlohmann::json::array();
  nlohmann::json answer = {{"finding", pack(finding)},
                           {"output", guard.output},
                           {"stop", frames_in_module(finding.where)},
                           {"writer", nullptr},
                           {"request", nullptr},
                           {"last_call", nullptr},
                           {"second_init", nullptr},
                           {"walk", none},
                           {"reads", none},
                           {"stores", none},
                           {"suspects", none},
                           {"period", 0}};
  // Only a heap that a call left behind is a fair test of the student's checker.
  const bool returned = finding.where[0] == 0 && finding.violation.rule->fatal;
  answer["checker_accepts"] = returned && runner.self_check() == true;

  meter.patience = finding.violation.rule == &contract::kHang ? 1 : 8;
  if (trace.calls.size() <= kLongestRecorded) add_accesses(answer, runner, trace, finding);
  meter.patience = 1;
  if (trace.calls.size() > kLongestForSpectrum) return answer;
  for (const Suspect& suspect : spectrum_of(runner, trace, finding)) {
    answer["suspects"].push_back({{"pc", watch.module->in_file(suspect.pc)},
                                  {"failing", suspect.failing_share},
                                  {"passing", suspect.passing_share}});
  }
  return answer;
}

const JobRegistration kEvidenceJob("evidence", evidence_job);

}  // namespace
}  // namespace heapvet
