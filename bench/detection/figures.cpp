#include "bench/detection/measures.hpp"

#include <fmt/core.h>

#include "base/lists.hpp"

namespace heapvet {
namespace {

/// A catch by any engine outranks a label.
std::string fate_of(const Result& result, const Labels& labels) {
  const Outcome& outcome = result.outcome;
  if (outcome.guided.caught) return "caught";
  if (outcome.same_code) return "same code";
  const auto label = labels.find(result.mutant.id);
  if (label == labels.end()) return "unlabelled";
  const bool refuted = outcome.baseline.caught || outcome.unguided.caught;
  return refuted && label->second != "missed" ? "unlabelled" : label->second;
}

using Tally = std::map<std::string, int>;

void print_tally(const std::string& name, Tally tally) {
  fmt::print("| {} | {} | {} | {} | {} | {} | {} |\n", name, tally["all"], tally["same code"],
             tally["equivalent"], tally["legal"], tally["missed"] + tally["unlabelled"],
             tally["caught"]);
}

bool is_faulty(const std::string& fate) {
  return fate == "caught" || fate == "missed" || fate == "unlabelled";
}

void print_catches(const Campaign& campaign, const Labels& labels) {
  std::map<std::string, Tally> by_lab;
  Tally total;
  for (const Result& result : campaign.results) {
    const Outcome& outcome = result.outcome;
    const std::string fate = fate_of(result, labels);
    for (Tally* tally : {&by_lab[result.mutant.sample.lab], &total}) {
      ++(*tally)["all"];
      ++(*tally)[fate];
    }
    if (!is_faulty(fate)) continue;
    ++total["faulty"];
    if (!outcome.compared) continue;
    ++total["compared"];
    total["guided"] += outcome.guided.caught ? 1 : 0;
    total["baseline"] += outcome.baseline.caught ? 1 : 0;
    total["unguided"] += outcome.unguided.caught ? 1 : 0;
    total["baseline alone"] += outcome.baseline.caught && !outcome.guided.caught ? 1 : 0;
  }
  fmt::print(
      "| Lab | Mutants | Same code | Equivalent | Legal | Missed | Caught |\n"
      "|---|--:|--:|--:|--:|--:|--:|\n");
  for (const auto& [lab, tally] : by_lab) print_tally(lab, tally);
  print_tally("all", total);
  fmt::print("\nheapvet catches {} of {} faulty mutants: {:.1f}%.\n", total["caught"],
             total["faulty"], 100.0 * total["caught"] / std::max(total["faulty"], 1));
  fmt::print("Of {} that all engines ran on, heapvet catches {}, unguided {}, libFuzzer {}.\n",
             total["compared"], total["guided"], total["unguided"], total["baseline"]);
  fmt::print("Caught by libFuzzer and not by heapvet: {}.\n", total["baseline alone"]);
}

double share_of(std::vector<double> values, double share) {
  if (values.empty()) return 0;
  std::ranges::sort(values);
  return values[static_cast<std::size_t>(share * static_cast<double>(values.size() - 1))];
}

void print_calls_to_catch(const Campaign& campaign) {
  std::vector<double> guided;
  std::vector<double> unguided;
  for (const auto& [mutant, outcome] : campaign.results) {
    if (outcome.guided.caught) guided.push_back(static_cast<double>(outcome.guided.calls));
    if (outcome.unguided.caught) unguided.push_back(static_cast<double>(outcome.unguided.calls));
  }
  fmt::print("\n| Calls to a catch | Median | 90% | 99% | Most |\n|---|--:|--:|--:|--:|\n");
  for (const auto& [engine, calls] :
       {std::pair("heapvet", guided), std::pair("unguided", unguided)}) {
    fmt::print("| {} | {:.0f} | {:.0f} | {:.0f} | {:.0f} |\n", engine, share_of(calls, 0.5),
               share_of(calls, 0.9), share_of(calls, 0.99), share_of(calls, 1));
  }
}

void print_speeds(const Campaign& campaign) {
  std::vector<double> late;
  std::vector<double> never;
  for (const auto& [mutant, outcome] : campaign.results) {
    if (!outcome.guided.caught) continue;
    const double ratio = outcome.baseline.seconds / std::max(outcome.guided.seconds, 1e-3);
    if (outcome.baseline.seconds > 1) (outcome.baseline.caught ? late : never).push_back(ratio);
  }
  fmt::print(
      "libFuzzer needs over a second for {}; heapvet is {:.0f} times sooner at the median.\n",
      late.size(), median(late));
  fmt::print("It reaches its limit on {} that heapvet catches, over {:.0f} times sooner.\n",
             never.size(), median(never));

  if (campaign.controls.empty()) return;
  const auto rate = [](const Attempt& attempt) {
    return static_cast<double>(attempt.calls) / attempt.seconds;
  };
  fmt::print(
      "\n| Correct sample | heapvet, calls/s | libFuzzer, calls/s | Ratio |\n|---|--:|--:|--:|\n");
  std::vector<double> ratios;
  for (const Control& control : campaign.controls) {
    ratios.push_back(rate(control.guided) / rate(control.baseline));
    fmt::print("| {} | {:.0f} | {:.0f} | {:.2f} |\n", control.sample.name(), rate(control.guided),
               rate(control.baseline), ratios.back());
  }
  fmt::print("| median | | | {:.2f} |\n", median(ratios));
}

std::string evidence_of(const Outcome& outcome) {
  if (outcome.baseline.caught) return "libFuzzer catches it";
  if (outcome.unguided.caught) return "unguided traces show " + outcome.unguided.rule;
  std::string evidence =
      outcome.same_behaviour ? "same addresses and OS calls" : "other addresses or OS calls";
  for (const std::string& warning : outcome.guided.warnings) evidence += "; warns of " + warning;
  return evidence;
}

}  // namespace

bool print_figures(const Campaign& campaign) {
  const Labels labels = read_labels();
  print_catches(campaign, labels);
  print_speeds(campaign);
  print_calls_to_catch(campaign);
  bool all_known = true;
  for (const Result& result : campaign.results) {
    const std::string fate = fate_of(result, labels);
    if (fate != "missed" && fate != "unlabelled") continue;
    all_known = all_known && fate == "missed";
    const Mutant& mutant = result.mutant;
    fmt::print("\n{} {} {}/{}:{} ({})\n    {}\n", fate, mutant.id, mutant.sample.name(),
               mutant.file.string(), mutant.line, evidence_of(result.outcome), mutant.change);
  }
  return all_known;
}

}  // namespace heapvet
