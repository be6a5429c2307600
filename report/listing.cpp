#include "report/report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "allocators/subjects/registry.hpp"
#include "base/text/escape.hpp"
#include "checker/lab/lab.hpp"
#include "harness/workloads/workloads.hpp"

namespace heapvet {
namespace {

nlohmann::ordered_json listing() {
  nlohmann::ordered_json all = {{"schema", 1}};
  const auto add = [&](const char* kind, std::string_view name, std::string_view summary) -> auto& {
    all[kind].push_back({{"name", name}, {"summary", summary}});
    return all[kind].back();
  };
  for (const Variant& variant : all_variants()) add("variants", variant.name, variant.summary);
  for (const auto& lab : built_in_labs()) add("labs", lab->name, lab->title);
  for (const Rule* rule : all_rules()) {
    auto& entry = add("rules", rule->name, rule->meaning);
    entry["group"] = name_of(rule->group);
    entry["severity"] = name_of(rule->severity);
  }
  for (const auto& workload : all_workloads()) add("workloads", workload.name, workload.summary);
  return all;
}

}  // namespace

void print_listing(const std::string& only, const std::string& format) {
  nlohmann::ordered_json all = listing();
  for (const std::string& kind : kListKinds) {
    if (!only.empty() && kind != only) all.erase(kind);
  }
  if (format == "json") return fmt::print("{}\n", all.dump(2));
  for (const std::string& kind : kListKinds) {
    if (!all.contains(kind)) continue;
    if (only.empty()) fmt::print("{}# {}\n", kind == kListKinds[0] ? "" : "\n", kind);
    for (const auto& entry : all[kind]) {
      const auto summary = entry["summary"].get<std::string>();
      fmt::print("{:<19} {}\n", entry["name"].get<std::string>(),
                 terminal_line(summary.substr(0, summary.find(". "))));
    }
  }
}

}  // namespace heapvet
