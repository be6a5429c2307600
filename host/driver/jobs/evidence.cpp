// Confirms one finding, and gathers what the command needs to say where its cause lies.

#include "host/driver/jobs/access_log.hpp"
#include "host/driver/jobs/jobs.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

constexpr std::size_t kLongestRecorded = 20'000;
constexpr std::size_t kLongestForSpectrum = 1000;
constexpr std::size_t kReadsFollowed = 24;

AccessSite site_of(const Watch& watched, const AccessLog::Entry& entry) {
  return {watched.frames_in_module(entry.where), entry.call};
}

std::optional<AccessSite> site_of(const Watch& watched, const AccessLog::Entry* entry) {
  return entry != nullptr ? std::optional(site_of(watched, *entry)) : std::nullopt;
}

/// The last reads before the symptom, the latest first, each with the store behind it.
std::vector<Evidence::Read> last_reads(const Loaded& loaded, const AccessLog& log,
                                       const Finding& finding) {
  constexpr Bytes kFieldReach = 64;
  const Address bad = finding.violation.bytes.start;
  std::vector<Evidence::Read> reads;
  std::set<Address> seen;
  for (auto load = log.loads().rbegin(); load != log.loads().rend(); ++load) {
    if (load->call != finding.call || reads.size() == kReadsFollowed) break;
    if (!seen.insert(load->bytes.start).second) continue;
    Evidence::Read read = {site_of(loaded.watch, *load)};
    read.writer = site_of(loaded.watch, log.writer_of(load->bytes, load->stores_before));
    read.global = loaded.os.statics().window().contains(load->bytes.start);
    read.is_the_pointer = load->bytes.size == sizeof(void*) && finding.where[0] != 0 &&
                          bad - load->value + kFieldReach <= 2 * kFieldReach;
    reads.push_back(read);
  }
  return reads;
}

void add_accesses(Evidence& answer, const Loaded& loaded, const Trace& trace,
                  const Finding& finding) {
  Runner& runner = loaded.runner;
  const bool hangs = finding.violation.rule == &contract::kHang;
  const ScopedTimeout timeout(runner.meter(),
                              hangs ? ScopedTimeout::kShort : ScopedTimeout::kMedium);
  AccessLog log(loaded.os);
  loaded.watch.record([&](const Access& access) { log.add(access); });
  runner.begin(&trace);
  for (std::size_t index = 0; index < trace.calls.size(); ++index) {
    log.begin_call(index);
    if (!runner.step(trace.calls[index])) break;
  }
  loaded.watch.record(nullptr);

  const Extent bytes = finding.violation.bytes;
  const bool holds_wrong_value = finding.where[0] == 0 && bytes.size != 0;
  answer.writer = site_of(loaded.watch,
                          holds_wrong_value ? log.writer_of(bytes, log.stores().size()) : nullptr);
  answer.request = site_of(loaded.watch, log.request() ? &*log.request() : nullptr);
  answer.last_call = site_of(loaded.watch, log.last_of(finding.call));
  for (std::size_t index = 1; index < finding.call; ++index) {
    if (trace.calls[index].op == Op::Init)
      answer.second_init = site_of(loaded.watch, log.last_of(index));
  }
  for (const AccessLog::Entry& load : log.walk())
    answer.walk.push_back(site_of(loaded.watch, load));
  answer.reads = last_reads(loaded, log, finding);
  answer.period = hangs ? log.period() : 0;
  for (auto store = log.stores().rbegin(); store != log.stores().rend(); ++store) {
    if (answer.stores.size() == 4 * kReadsFollowed) break;
    answer.stores.push_back(site_of(loaded.watch, *store));
  }
}

}  // namespace

Evidence perform(Loaded& loaded, const EvidenceJob& job) {
  Runner& runner = loaded.runner;
  const Trace& trace = job.problem.trace;
  const Finding* const again = find_like(runner.play(trace), job.problem.finding);
  if (again == nullptr) return {};
  const Finding finding = *again;
  Evidence answer = {finding, loaded.guard().output, loaded.watch.frames_in_module(finding.where)};

  // Only a heap that a call left behind is a fair test of the student's checker.
  const bool returned = finding.where[0] == 0 && finding.violation.rule->fatal;
  answer.checker_accepts = returned && runner.self_check() == true;

  if (trace.calls.size() <= kLongestRecorded) add_accesses(answer, loaded, trace, finding);
  if (trace.calls.size() <= kLongestForSpectrum)
    answer.suspects = spectrum_of(loaded, trace, finding);
  return answer;
}

}  // namespace heapvet
