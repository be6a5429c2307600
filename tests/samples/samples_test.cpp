// Usage: test_samples [-- LAB...]. With no lab it checks them all.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/command.hpp"
#include "tests/support/samples.hpp"

namespace heapvet::test {
namespace {

std::vector<std::string> labs_to_test() {
  const auto& suite = boost::unit_test::framework::master_test_suite();
  const std::vector<std::string> named(suite.argv + 1, suite.argv + suite.argc);
  return named.empty() ? sampled_labs() : named;
}

/// A sample may bring the lab file that describes it; the others must be detected.
nlohmann::json check_sample(const std::filesystem::path& folder, const std::string& budget) {
  std::vector<std::string> arguments = {"check", folder, "--format", "json", "--budget", budget};
  if (exists(folder / "lab.toml"))
    arguments.insert(arguments.end(), {"--lab", folder / "lab.toml"});
  return nlohmann::json::parse(run_heapvet(arguments).out);
}

}  // namespace

BOOST_AUTO_TEST_CASE(correct_samples_are_detected_and_pass) {
  for (const std::string& lab : labs_to_test()) {
    BOOST_TEST(samples_of(lab).size() >= 2U, lab << " needs two correct samples");
    for (const auto& sample : samples_of(lab)) {
      const nlohmann::json report = check_sample(sample, Fault().budget);
      BOOST_TEST(report["verdict"] == "pass", sample << ": " << report.dump(2));
      if (!exists(sample / "lab.toml"))
        BOOST_TEST(report["lab"] == lab, sample << ": " << report["lab"]);
    }
  }
}

BOOST_AUTO_TEST_CASE(each_fault_is_reported) {
  for (const std::string& lab : labs_to_test()) {
    BOOST_TEST(faults_of(lab).size() >= 6U, lab << " needs six faults");
    for (const Fault& fault : faults_of(lab)) {
      const Scratch scratch;
      materialise(fault, scratch.path());
      const nlohmann::json report = check_sample(scratch.path(), fault.budget);
      const nlohmann::json& findings = report["findings"];
      const bool found = std::any_of(findings.begin(), findings.end(), [&](const auto& finding) {
        const bool counts = fault.verdict != "fail" || finding["severity"] != "warning";
        return counts &&
               std::count(fault.rules.begin(), fault.rules.end(), finding.value("rule", "")) > 0;
      });
      BOOST_TEST((found && report["verdict"] == fault.verdict),
                 lab << " " << fault.name << ": " << report.dump(2));
    }
  }
}

}  // namespace heapvet::test
