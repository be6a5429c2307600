// Usage: measure_blame [LAB...]
// Checks every faulty sample, and prints how short the traces are and how often the function that
// holds the bug is named. It fails if a target is missed, or if a trace replays to another rule.

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tests/support/command.hpp"
#include "tests/support/samples.hpp"

namespace heapvet::test {
namespace {

constexpr std::size_t kMedianCallsTarget = 5;
constexpr std::size_t kNamedPercentTarget = 80;

struct Explained {
  std::size_t calls = 0;
  std::size_t rank = 0;  ///< Of the guilty function among the locations, from 1; 0 if absent.
  bool replays = false;
};

std::size_t rank_of(const nlohmann::json& finding, const std::string& function) {
  nlohmann::json locations = finding["related"];
  if (!finding["location"].is_null()) locations.insert(locations.begin(), finding["location"]);
  for (std::size_t index = 0; index < locations.size(); ++index) {
    const std::string named = locations[index]["function"];
    if (named == function || named.ends_with("::" + function)) return index + 1;
  }
  return 0;
}

Explained explain(const Fault& fault) {
  const Scratch folder;
  const Scratch traces;
  materialise(fault, folder.path());
  const auto report_of = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), {folder.path(), "--format", "json"});
    const auto lab = folder.path() / "lab.toml";
    if (exists(lab)) arguments.insert(arguments.end(), {"--lab", lab});
    return nlohmann::json::parse(run_heapvet(arguments).out);
  };
  const nlohmann::json findings = report_of({"check", "--budget", fault.budget})["findings"];
  if (findings.empty()) {
    fmt::print("{:<9} {:<34.34} NOT FOUND\n", fault.lab, fault.name);
    return {};
  }
  const nlohmann::json& first = findings[0];
  const auto trace = traces.write("first.trace", first["trace"].get<std::string>());
  const nlohmann::json again = report_of({"replay", trace, "--on"})["findings"];
  const Explained explained = {first["calls"], rank_of(first, fault.function),
                               !again.empty() && again[0]["rule"] == first["rule"]};
  fmt::print("{:<9} {:<34.34} {:<18} {:>5} {:>4} {:>8}{}\n", fault.lab, fault.name,
             first["rule"].get<std::string>(), explained.calls, explained.rank, findings.size(),
             explained.replays ? "" : "  DOES NOT REPLAY");
  std::fflush(stdout);
  return explained;
}

bool measure(const std::vector<std::string>& labs) {
  fmt::print("{:<9} {:<34} {:<18} calls rank findings\n", "lab", "fault", "rule");
  std::vector<Explained> all;
  for (const std::string& lab : labs) {
    for (const Fault& fault : faults_of(lab)) all.push_back(explain(fault));
  }
  std::ranges::sort(all, {}, &Explained::calls);
  const std::size_t median = all.at(all.size() / 2).calls;
  const auto named = static_cast<std::size_t>(std::ranges::count_if(
      all, [](const Explained& one) { return one.rank >= 1 && one.rank <= 3; }));
  fmt::print("\nmedian shrunk trace: {} calls\n", median);
  fmt::print("guilty function among the first three locations: {} of {} ({}%)\n", named, all.size(),
             100 * named / all.size());
  return median <= kMedianCallsTarget && 100 * named >= kNamedPercentTarget * all.size() &&
         std::ranges::all_of(all, &Explained::replays);
}

}  // namespace
}  // namespace heapvet::test

int main(int count, char** arguments) try {
  const std::vector<std::string> labs(arguments + 1, arguments + count);
  return heapvet::test::measure(labs.empty() ? heapvet::test::sampled_labs() : labs) ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "measure_blame: %s\n", error.what());
  return 2;
}
