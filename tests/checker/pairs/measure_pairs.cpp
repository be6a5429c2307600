// Usage: measure_pairs LIST [LAB...]
// Checks each fault of the labs' LIST, such as faults.toml, alone; and then each pair of them that
// lie in different functions of one sample. It prints how often one bug is told once, and how often
// two are both told. It fails if a target is missed.
//
// A bug counts as told if a finding's trace fails on the sample with that bug alone. Each of the
// two needs a finding of its own.

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tests/support/command.hpp"
#include "tests/support/samples.hpp"

namespace heapvet::test {
namespace {

constexpr std::size_t kToldOncePercentTarget = 90;
constexpr std::size_t kBothToldPercentTarget = 85;

struct Tally {
  std::size_t good = 0;
  std::size_t all = 0;

  void add(bool is_good) {
    good += is_good ? 1 : 0;
    ++all;
  }
  bool report(const char* what, std::size_t target) const {
    fmt::print("{}: {} of {} ({}%)\n", what, good, all, 100 * good / std::max<std::size_t>(all, 1));
    return all != 0 && 100 * good >= target * all;
  }
};

/// A sample with bugs planted in it.
class Planted {
 public:
  explicit Planted(const std::vector<Fault>& faults) {
    materialise(faults[0], folder_.path());
    for (std::size_t index = 1; index < faults.size(); ++index)
      plant(faults[index], folder_.path());
  }

  /// The faults and deviations that a command reports.
  std::vector<nlohmann::json> failures(std::vector<std::string> arguments) const {
    arguments.insert(arguments.end(), {folder_.path(), "--format", "json"});
    const auto lab = folder_.path() / "lab.toml";
    if (exists(lab)) arguments.insert(arguments.end(), {"--lab", lab});
    std::vector<nlohmann::json> found =
        nlohmann::json::parse(run_heapvet(arguments).out)["findings"];
    std::erase_if(found,
                  [](const nlohmann::json& finding) { return finding["severity"] == "warning"; });
    return found;
  }

  bool fails_on(const nlohmann::json& finding) const {
    const Scratch traces;
    return !failures(
                {"replay", traces.write("t.trace", finding["trace"].get<std::string>()), "--on"})
                .empty();
  }

 private:
  Scratch folder_;
};

std::string rules_of(const std::vector<nlohmann::json>& findings) {
  std::string rules;
  for (const nlohmann::json& finding : findings)
    rules += fmt::format(" {}/{}", finding["rule"].get<std::string>(), finding["calls"].get<int>());
  return rules;
}

bool are_both_told(const Fault& first, const Fault& second) {
  const std::vector<nlohmann::json> findings = Planted({first, second}).failures({"check"});
  bool told = false;
  if (findings.size() >= 2) {
    const Planted only_first({first});
    const Planted only_second({second});
    for (std::size_t one = 0; one < findings.size() && !told; ++one) {
      if (!only_first.fails_on(findings[one])) continue;
      for (std::size_t other = 0; other < findings.size() && !told; ++other)
        told = other != one && only_second.fails_on(findings[other]);
    }
  }
  fmt::print("{:<5} {} {} + {}:{}\n", told ? "both" : "MISS", first.lab, first.name, second.name,
             rules_of(findings));
  std::fflush(stdout);
  return told;
}

bool is_told_once(const Fault& fault) {
  const std::vector<nlohmann::json> findings = Planted({fault}).failures({"check"});
  fmt::print("{:<5} {} {}:{}\n", findings.size() == 1 ? "once" : "MISS", fault.lab, fault.name,
             rules_of(findings));
  std::fflush(stdout);
  return findings.size() == 1;
}

bool measure(const std::string& list, const std::vector<std::string>& labs) {
  Tally singles;
  Tally pairs;
  for (const std::string& lab : labs) {
    std::vector<Fault> faults = faults_of(lab, list);
    std::erase_if(faults, [](const Fault& fault) { return fault.verdict != "fail"; });
    for (auto first = faults.begin(); first != faults.end(); ++first) {
      singles.add(is_told_once(*first));
      for (auto second = faults.begin(); second != first; ++second) {
        if (first->sample == second->sample && first->function != second->function)
          pairs.add(are_both_told(*second, *first));
      }
    }
  }
  const bool once = singles.report("one bug, one fault or deviation", kToldOncePercentTarget);
  return pairs.report("two bugs, both told", kBothToldPercentTarget) && once;
}

}  // namespace
}  // namespace heapvet::test

int main(int count, char** arguments) try {
  if (count < 2) throw std::invalid_argument("name a list of faults, such as faults.toml");
  const std::vector<std::string> labs(arguments + 2, arguments + count);
  return heapvet::test::measure(arguments[1], labs.empty() ? heapvet::test::sampled_labs() : labs)
             ? 0
             : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "measure_pairs: %s\n", error.what());
  return 2;
}
