// Usage: measure_pairs LIST [LAB...]
// Checks each fault of the labs' LIST, such as faults.toml, alone; and then each pair of them that
// lie in different functions of one sample. It prints how often one bug is told once, and how often
// two are both told. It fails if a target is missed.
//
// A bug counts as told if a finding's trace fails on the sample with that bug alone. Each of the
// two needs a finding of its own. They are independent if neither fails the other's first finding's
// trace.

#include <fmt/core.h>

#include <algorithm>
#include <list>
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

/// One bug alone, and what a check says of it.
struct Single {
  explicit Single(const Fault& planted_fault)
      : fault(planted_fault), alone({fault}), findings(alone.failures({"check"})) {}

  Fault fault;
  Planted alone;
  std::vector<nlohmann::json> findings;
};

bool are_independent(const Single& first, const Single& second) {
  return !first.findings.empty() && !second.findings.empty() &&
         !first.alone.fails_on(second.findings[0]) && !second.alone.fails_on(first.findings[0]);
}

bool are_both_among(const std::vector<nlohmann::json>& findings, const Single& first,
                    const Single& second) {
  for (std::size_t one = 0; one < findings.size() && findings.size() > 1; ++one) {
    if (!first.alone.fails_on(findings[one])) continue;
    for (std::size_t other = 0; other < findings.size(); ++other) {
      if (other != one && second.alone.fails_on(findings[other])) return true;
    }
  }
  return false;
}

struct Tallies {
  Tally singles;
  Tally pairs;
  Tally independent_pairs;

  void add(const Single& single) {
    singles.add(single.findings.size() == 1);
    fmt::print("{:<5} {} {}:{}\n", single.findings.size() == 1 ? "once" : "MISS", single.fault.lab,
               single.fault.name, rules_of(single.findings));
  }

  void add(const Single& first, const Single& second) {
    const auto findings = Planted({first.fault, second.fault}).failures({"check"});
    const bool told = are_both_among(findings, first, second);
    const bool independent = are_independent(first, second);
    pairs.add(told);
    if (independent) independent_pairs.add(told);
    fmt::print("{:<5} {} {} {} {}:{}\n", told ? "both" : "MISS", first.fault.lab, first.fault.name,
               independent ? "+" : "~", second.fault.name, rules_of(findings));
    std::fflush(stdout);
  }
};

bool measure(const std::string& list, const std::vector<std::string>& labs) {
  Tallies tallies;
  for (const std::string& lab : labs) {
    std::list<Single> earlier;
    for (const Fault& fault : faults_of(lab, list)) {
      if (fault.verdict != "fail") continue;
      const Single& second = earlier.emplace_back(fault);
      tallies.add(second);
      for (const Single& first : earlier) {
        if (first.fault.sample == fault.sample && first.fault.function != fault.function)
          tallies.add(first, second);
      }
    }
  }
  const bool once =
      tallies.singles.report("one bug, one fault or deviation", kToldOncePercentTarget);
  tallies.pairs.report("two bugs, both told", 0);
  return tallies.independent_pairs.report("two independent bugs (+), both told",
                                          kBothToldPercentTarget) &&
         once;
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
