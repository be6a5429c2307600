#include "checker/cost/costs.hpp"

#include <fmt/core.h>

#include "allocators/subjects/registry.hpp"
#include "base/error.hpp"
#include "base/lists.hpp"
#include "base/text/numbers.hpp"
#include "checker/lab/lab.hpp"
#include "checker/measure/contender.hpp"
#include "checker/measure/steps.hpp"
#include "invariants/cost/rules.hpp"

namespace heapvet {
namespace {

/// A lab's [cost] table; docs/performance.md describes it.
struct CostDemands {
  std::set<Op> constant;
  Bytes request = 64;
  std::string reference = kReferenceVariant;
  double max_slowdown = 0;
};

CostDemands cost_demands(const Prepared& prepared) {
  CostDemands demands;
  if (!prepared.lab) return demands;
  const LabValue table = prepared.lab->table("cost");
  table.allow_only({"malloc", "free", "request", "reference", "max_slowdown"});
  for (const Op op : {Op::Malloc, Op::Free}) {
    const LabValue* value = table.find(name_of(op));
    if (value == nullptr || value->keyword() == "any") continue;
    if (value->keyword() != "constant") value->refuse(R"(the choices are "constant" and "any")");
    demands.constant.insert(op);
  }
  if (const LabValue* value = table.find("request")) {
    if (value->integer() < 8 || value->integer() > 4096) value->refuse("it must be from 8 to 4096");
    demands.request = static_cast<Bytes>(value->integer());
  }
  if (const LabValue* value = table.find("reference")) {
    demands.reference = value->keyword();
    if (variant_named(demands.reference) == nullptr) value->refuse("no variant has that name");
  }
  if (const LabValue* value = table.find("max_slowdown")) {
    demands.max_slowdown = value->number();
    if (!(demands.max_slowdown > 0)) value->refuse("it must be above 0");
  }
  return demands;
}

/// Stands for all the workloads in a finding about speed.
Trace slowdown_trace() {
  const Workload& workload = *workload_named("batches");
  return workload_trace(workload, workload.small);
}

/// Judges one part: on everything, or on what one replayed trace stands for.
class CostJudge {
 public:
  CostJudge(Report& report, std::size_t part, const Trace* replayed, fs::path input)
      : report_(report),
        index_(part),
        part_(report.prepared->parts[part]),
        demands_(cost_demands(*report.prepared)),
        replayed_(replayed),
        input_(std::move(input)) {}

  void judge() {
    try {
      judge_growth();
      judge_speed();
    } catch (const UserError& error) {
      report_.notes.emplace_back(note::CostNotJudged{error.what()});
    }
  }

 private:
  static const Rule& rule_for(Op op) { return op == Op::Free ? kLinearFree : kLinearMalloc; }

  bool is_wanted(const Trace& trace) const {
    return replayed_ == nullptr || (replayed_->calls.size() == trace.calls.size() &&
                                    tidy(*replayed_).calls == tidy(trace).calls);
  }

  bool applies(const Rule& rule) {
    if (part_.build.specification.severity(rule) == Severity::Off) return false;
    add_once(report_.rules_applied, &rule);
    return true;
  }

  Trace probe(Crowd crowd) const { return largest_probe(part_.build, crowd, demands_.request); }

  void judge_growth() {
    // A collector may look a block up in the whole heap, and its demands are those of its own tier.
    if (demands_.constant.empty() || part_.build.specification.offers(Op::Collect)) return;
    if (!is_wanted(probe(Crowd::LiveBlocks)) && !is_wanted(probe(Crowd::FreeBlocks))) return;
    for (const CostGrowth& cost : measure_growth(part_.build, {demands_.request})) {
      if (!demands_.constant.contains(cost.op) || !applies(rule_for(cost.op))) continue;
      // Logarithmic growth is let pass: at these sizes a bounded search can look the same.
      if (cost.growth != Growth::Linear) continue;
      add(rule_for(cost.op), probe(cost.crowd),
          fmt::format("{} takes {} steps among {} {} and {} among {}, but must take constant time",
                      name_of(cost.op), count_text(cost.steps.front()), kCrowdSizes.front(),
                      name_of(cost.crowd), count_text(cost.steps.back()),
                      count_text(kCrowdSizes.back())));
    }
  }

  void judge_speed() {
    if (demands_.max_slowdown == 0 || !is_wanted(slowdown_trace()) || !applies(kTooSlow)) return;
    const double slowdown = measure_slowdown(*report_.prepared, part_);
    if (slowdown <= demands_.max_slowdown) return;
    add(kTooSlow, slowdown_trace(),
        fmt::format("the standard workloads take {:.1f} times as long as on {}; the lab allows {}",
                    slowdown, demands_.reference, demands_.max_slowdown));
  }

  void add(const Rule& rule, Trace trace, std::string message) {
    report_.findings.push_back({.rule = &rule,
                                .severity = part_.build.specification.severity(rule),
                                .message = std::move(message),
                                .part = index_,
                                .trace = std::move(trace),
                                .input = input_});
  }

  Report& report_;
  std::size_t index_;
  const Part& part_;
  CostDemands demands_;
  const Trace* replayed_;
  fs::path input_;
};

void judge_sound_parts(Report& report, const Trace* replayed, const fs::path& input) {
  if (!report.prepared) return;
  for (std::size_t part = 0; part < report.prepared->parts.size(); ++part) {
    CostJudge judge(report, part, replayed, input);
    if (!report.has_fault_in(part)) judge.judge();
  }
}

}  // namespace

void judge_costs(Report& report) { judge_sound_parts(report, nullptr, {}); }

void judge_costs(Report& report, const Trace& replayed, const fs::path& input) {
  judge_sound_parts(report, &replayed, input);
}

std::string reference_for(const Prepared& prepared) { return cost_demands(prepared).reference; }

}  // namespace heapvet
