// `test_report -t reproducers -- all` tries every finding of every faulty sample, and `-- LAB`
// those of one lab. With no argument it tries one fault for each way in which a reproducer can
// judge.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <iostream>
#include <nlohmann/json.hpp>

#include "tests/support/command.hpp"
#include "tests/support/samples.hpp"

namespace heapvet::test {
namespace {

namespace fs = std::filesystem;

std::vector<Fault> faults_to_reproduce(const std::vector<std::string>& labs) {
  const auto has = [](const auto& list, const std::string& word) {
    return std::find(list.begin(), list.end(), word) != list.end();
  };
  std::vector<std::string> kinds = {"live-write", "hang", "adjacent-free", "not-best-fit",
                                    "reachable-freed"};
  std::vector<Fault> faults;
  for (const std::string& lab : sampled_labs()) {
    for (const Fault& fault : faults_of(lab)) {
      const bool wanted = labs.empty()
                              ? std::erase(kinds, fault.rules.front()) > 0
                              : has(labs, "all") || has(labs, lab) || has(labs, fault.name);
      if (wanted) faults.push_back(fault);
    }
  }
  return faults;
}

nlohmann::json report_on_sample(std::vector<std::string> arguments, const fs::path& sample) {
  arguments.insert(arguments.end(), {sample, "--format", "json"});
  if (exists(sample / "lab.toml"))
    arguments.insert(arguments.end(), {"--lab", sample / "lab.toml"});
  return nlohmann::json::parse(run_heapvet(arguments).out);
}

/// Builds by the line at the top of the file, from some other folder, and runs the result.
Ran build_and_run(const fs::path& reproducer) {
  const std::string text = file_text(reproducer);
  Ran built = run({"bash", "-c", text.substr(3, text.find('\n') - 3)}, "/");
  BOOST_TEST(built.status == 0, reproducer << " does not build: " << built.err);
  if (built.status != 0) return built;
  const std::string program = fs::path(reproducer).replace_extension();
  const bool narrow = text.find("32-bit program") != std::string::npos;
  return narrow ? run({"qemu-i386", program}) : run({program});
}

struct ReproducerTally {
  int findings = 0;
  int failing = 0;
  int mended = 0;  ///< Findings that the correct file does not share.
  int passing = 0;
};

void try_reproducers(const Fault& fault, bool every_finding, ReproducerTally& tally) {
  const Scratch scratch;
  const fs::path sample = scratch.path() / "it's a sample";
  materialise(fault, sample);
  auto report = report_on_sample(
      {"check", "--budget", fault.budget, "--out", scratch.path() / "out"}, sample);
  nlohmann::json& files = report["files"];
  BOOST_TEST_REQUIRE(!files.empty(), fault.name << ": " << report.dump(2));
  if (!every_finding) files.erase(files.begin() + 1, files.end());

  for (const auto& saved : files) {
    const Ran ran = build_and_run(saved["reproducer"].get<std::string>());
    const bool failed = ran.status == 1 && ran.err.find("FAILED [") != std::string::npos;
    BOOST_TEST(failed, fault.lab << " " << fault.name << " " << saved["trace"] << ": " << ran.err);
    ++tally.findings;
    tally.failing += failed;
  }
  fs::copy_file(source_dir() / "tests/samples" / fault.lab / fault.sample / fault.file,
                sample / fault.file, fs::copy_options::overwrite_existing);
  for (std::size_t index = 0; index < files.size(); ++index) {
    const auto& saved = files[index];
    // A correct sample may itself earn a warning, and then the reproducer is right to fail.
    if (report["findings"][index]["severity"] == "warning") {
      const auto replayed = report_on_sample({"replay", saved["trace"], "--on"}, sample);
      if (!replayed["findings"].empty()) continue;
    }
    const Ran ran = build_and_run(saved["reproducer"].get<std::string>());
    BOOST_TEST(ran.status == 0,
               fault.lab << " " << fault.name << " " << saved["trace"] << ", mended: " << ran.err);
    ++tally.mended;
    tally.passing += ran.status == 0;
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(reproducers)

BOOST_AUTO_TEST_CASE(fail_on_the_faulty_file_and_pass_once_it_is_mended) {
  const auto& suite = boost::unit_test::framework::master_test_suite();
  const std::vector<std::string> labs(suite.argv + 1, suite.argv + suite.argc);
  const std::vector<Fault> faults = faults_to_reproduce(labs);
  BOOST_TEST_REQUIRE(!faults.empty());
  ReproducerTally tally;
  for (const Fault& fault : faults) {
    try_reproducers(fault, !labs.empty(), tally);
    std::cout << fault.lab << " " << fault.name << ": so far " << tally.failing << "/"
              << tally.findings << " fail, " << tally.passing << "/" << tally.mended << " pass"
              << '\n'
              << std::flush;
  }
  std::cout << faults.size() << " faulty samples: " << tally.failing << " of " << tally.findings
            << " reproducers fail on the faulty file; " << tally.passing << " of " << tally.mended
            << " pass on the correct file, which shares the other " << tally.findings - tally.mended
            << " warnings\n";
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
