#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "base/error.hpp"
#include "bench/detection/measures.hpp"

namespace heapvet {
namespace {

bool measure_detection(CampaignOptions options, std::uint64_t seeds, bool with_mutants) {
  const WorkFolder scratch;
  if (options.out.empty()) options.out = scratch.path();
  bool sound = true;
  if (with_mutants) {
    const Campaign campaign = run_campaign(options);
    print_scaling();
    fmt::print("\n");
    sound = print_figures(campaign);
  }
  return (seeds == 0 || check_correct_samples(options.labs, seeds)) && sound;
}

int run_detection(int count, char** arguments) {
  CLI::App app(
      "Measures heapvet on mechanical mutants of the correct samples; see docs/detection.md.");
  CampaignOptions options;
  std::uint64_t seeds = 0;
  std::string out;
  app.option_defaults()->always_capture_default();
  app.add_option("--sample", options.mutants, "Mutants that compile; 0 for none");
  app.add_option("--seeds", seeds, "Also search each correct sample under this many seeds");
  app.add_option("--draw", options.draw, "Another number draws other mutants, mostly unlabelled");
  app.add_option("--lab", options.labs, "Only this lab's share");
  app.add_option("--budget", options.budget, "heapvet's calls a mutant")
      ->check(CLI::PositiveNumber);
  app.add_option("--compare", options.compared, "Run the baselines on only so many mutants")
      ->default_str("all");
  app.add_flag("--trust-labels", options.trust_labels,
               "Leave kept survivors with harmless labels alone");
  app.add_option("--baseline-seconds", options.baseline_seconds, "libFuzzer's CPU time a mutant")
      ->check(CLI::PositiveNumber);
  CLI::Option* kept = app.add_option("--out", out, "Keep results here, and resume from them");
  app.add_option("--again", options.again, "Run heapvet again on these kept results")
      ->check(CLI::IsMember({"survivors", "all"}))
      ->needs(kept);
  try {
    app.parse(count, arguments);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? kPassed : kNotChecked;
  }
  options.out = out;
  return measure_detection(options, seeds, options.mutants > 0) ? kPassed : kFailed;
}

}  // namespace
}  // namespace heapvet

int main(int count, char** arguments) {
  try {
    return heapvet::run_detection(count, arguments);
  } catch (const heapvet::UserError& error) {
    std::fprintf(stderr, "heapvet-detection: %s\n", error.what());
    return heapvet::kNotChecked;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "heapvet-detection: %s\n", error.what());
    return heapvet::kInternalError;
  }
}
