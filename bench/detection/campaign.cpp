#include "bench/detection/campaign.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/error.hpp"
#include "base/lists.hpp"

namespace heapvet {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Attempt, caught, calls, seconds, rule, warnings, digest)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Outcome, compiles, budget, compared, guided, unguided, baseline,
                                   part, same_code, same_behaviour)

namespace {

constexpr int kOutcomeVersion = 1;
constexpr int kTurnsOnControl = 3;
/// The random calls on which a survivor's addresses are compared with its sample's.
constexpr std::uint64_t kLikenessBudget = 20'000;

std::optional<Outcome> load_outcome(const fs::path& file) {
  if (!fs::exists(file)) return std::nullopt;
  const auto stored = nlohmann::json::parse(read_file(file, 1U << 20U), nullptr, false);
  if (!stored.is_object() || stored.value("version", 0) != kOutcomeVersion) {
    throw UserError("{}: not a result of version {}", file.string(), kOutcomeVersion);
  }
  return stored.get<Outcome>();
}

void save_outcome(const fs::path& file, const Outcome& outcome) {
  nlohmann::json stored = outcome;
  stored["version"] = kOutcomeVersion;
  write_file(file, stored.dump());
}

void add_to(Attempt& sum, const Attempt& attempt) {
  sum.calls += attempt.calls;
  sum.seconds += attempt.seconds;
  sum.digest += attempt.digest;
  append(sum.warnings, attempt.warnings);
}

/// The first part's attempt that catches something, or else the sum of them all.
template <class Engine>
Attempt attempt_parts(const Prepared& prepared, std::size_t& part, Engine engine) {
  Attempt sum;
  for (part = 0; part < prepared.parts.size(); ++part) {
    Attempt attempt = engine(part);
    if (attempt.caught) return attempt;
    add_to(sum, attempt);
  }
  return sum;
}

Attempt search_parts(const Prepared& prepared, std::size_t& part, bool guided,
                     std::uint64_t budget) {
  return attempt_parts(prepared, part,
                       [&](std::size_t one) { return run_search(prepared, one, guided, budget); });
}

Attempt fuzz_parts(const Prepared& prepared, double cpu_limit) {
  std::size_t part = 0;
  return attempt_parts(prepared, part, [&](std::size_t one) {
    return run_baseline(prepared.parts[one].build,
                        cpu_limit / static_cast<double>(prepared.parts.size()));
  });
}

/// What a survivor is compared with its sample by.
struct Likeness {
  std::string code;
  std::string behaviour;
};

Likeness likeness_of(const Prepared& prepared) {
  std::size_t part = 0;
  return {object_code(prepared), search_parts(prepared, part, false, kLikenessBudget).digest};
}

/// The baselines can build only what Clang accepts as 64-bit code.
bool is_plain(const Prepared& prepared) {
  return std::ranges::all_of(prepared.parts, [](const Part& part) {
    return part.build_with_gcc != nullptr && !part.build.i386;
  });
}

/// A sample that is right only as GCC's or as 32-bit code would make every mutant of it a catch.
std::vector<Sample> plain_samples(std::vector<Sample> samples) {
  constexpr std::uint64_t kGlance = 20'000;
  std::erase_if(samples, [](const Sample& sample) {
    const Prepared prepared = prepare_sample(sample.folder);
    return !is_plain(prepared) ||
           (prepared.parts[0].build_i386 && run_search(prepared, 0, true, kGlance).caught);
  });
  return samples;
}

/// Runs heapvet and the baselines on mutants. Each outcome is kept in a file, so a measurement that
/// takes an hour can be stopped and resumed.
class Campaigner {
 public:
  explicit Campaigner(const CampaignOptions& options) : options_(options) {}

  /// Does whatever the kept result, if there is one, still lacks.
  Outcome settle(const Mutant& mutant, bool compare) {
    const fs::path file = options_.out / mutant.sample.name() / (mutant.id + ".json");
    const std::optional<Outcome> kept = load_outcome(file);
    if (kept && (!kept->compiles ||
                 !(needs_search(mutant, *kept) || needs_baselines(mutant, *kept, compare)))) {
      return *kept;
    }
    Outcome outcome = kept.value_or(Outcome());
    const WorkFolder work;
    mutant.write_to(work.path());
    if (const std::optional<Prepared> prepared = compile(work.path())) {
      outcome.compiles = true;
      if (needs_search(mutant, outcome)) search(*prepared, outcome);
      if (!kept && !outcome.guided.caught) liken(mutant.sample, *prepared, outcome);
      if (needs_baselines(mutant, outcome, compare)) run_baselines(mutant, *prepared, outcome);
      fmt::print(stderr, "{} {}:{} {}\n", mutant.id, mutant.sample.name(), mutant.line,
                 outcome.guided.caught ? outcome.guided.rule : "survived");
    }
    save_outcome(file, outcome);
    return outcome;
  }

  Control control(const Sample& sample) const {
    const fs::path file = options_.out / sample.name() / "control.json";
    Outcome outcome = load_outcome(file).value_or(Outcome());
    if (!outcome.compared || options_.again == "all") {
      outcome = race_on(sample);
      save_outcome(file, outcome);
    }
    return {sample, outcome.guided, outcome.baseline};
  }

 private:
  /// The engines take turns, so that a change in the machine's speed meets both.
  Outcome race_on(const Sample& sample) const {
    const Prepared prepared = prepare_sample(sample.folder);
    Outcome outcome;
    outcome.budget = options_.budget;
    outcome.compared = true;
    for (int turn = 0; turn < kTurnsOnControl; ++turn) {
      const Attempt guided = search_parts(prepared, outcome.part, true, options_.budget);
      const Attempt baseline = fuzz_parts(prepared, options_.baseline_seconds);
      if (guided.caught || baseline.caught) {
        throw std::runtime_error(fmt::format("{} accuses the correct sample {}",
                                             guided.caught ? "heapvet" : "libFuzzer",
                                             sample.name()));
      }
      add_to(outcome.guided, guided);
      add_to(outcome.baseline, baseline);
    }
    return outcome;
  }

  static std::optional<Prepared> compile(const fs::path& folder) {
    try {
      Prepared prepared = prepare_sample(folder);
      return is_plain(prepared) ? std::optional(std::move(prepared)) : std::nullopt;
    } catch (const UserError&) {
      return std::nullopt;
    }
  }

  bool is_labelled_harmless(const Mutant& mutant) const {
    const auto label = labels_.find(mutant.id);
    return label != labels_.end() && label->second != "missed";
  }

  bool is_harmless(const Mutant& mutant, const Outcome& outcome) const {
    if (outcome.guided.caught || outcome.budget == 0) return false;
    return outcome.same_code || (options_.trust_labels && is_labelled_harmless(mutant));
  }

  bool needs_search(const Mutant& mutant, const Outcome& outcome) const {
    if (is_harmless(mutant, outcome)) return false;
    if (options_.again == "all") return true;
    return !outcome.guided.caught && (outcome.budget < options_.budget || !options_.again.empty());
  }

  bool needs_baselines(const Mutant& mutant, const Outcome& outcome, bool compare) const {
    if (outcome.compared || is_harmless(mutant, outcome)) return false;
    return compare || (options_.compared > 0 && !outcome.guided.caught);
  }

  void search(const Prepared& prepared, Outcome& outcome) const {
    outcome.budget = options_.budget;
    outcome.guided = search_parts(prepared, outcome.part, true, options_.budget);
  }

  void liken(const Sample& sample, const Prepared& prepared, Outcome& outcome) {
    Likeness& original = originals_[sample.name()];
    if (original.code.empty()) original = likeness_of(prepare_sample(sample.folder));
    const Likeness own = likeness_of(prepared);
    outcome.same_code = own.code == original.code;
    outcome.same_behaviour = own.behaviour == original.behaviour;
  }

  /// The baselines are told which part heapvet caught it in.
  void run_baselines(const Mutant& mutant, const Prepared& prepared, Outcome& outcome) const {
    outcome.compared = true;
    if (outcome.guided.caught) {
      outcome.unguided = run_search(prepared, outcome.part, false, options_.budget);
      outcome.baseline =
          run_baseline(prepared.parts[outcome.part].build, options_.baseline_seconds);
    } else {
      outcome.baseline = fuzz_parts(prepared, options_.baseline_seconds);
      if (is_labelled_harmless(mutant)) return;
      std::size_t part = 0;
      outcome.unguided = search_parts(prepared, part, false, options_.budget);
    }
  }

  const CampaignOptions& options_;
  Labels labels_ = read_labels();
  std::map<std::string, Likeness> originals_;
};

}  // namespace

Campaign run_campaign(const CampaignOptions& options) {
  const std::size_t labs = correct_samples({}).size();
  Campaigner campaigner(options);
  Campaign campaign;
  std::vector<std::vector<Mutant>> queues;
  for (const auto& [lab, samples] : correct_samples(options.labs)) {
    if (options.compared > 0) campaign.controls.push_back(campaigner.control(samples.front()));
    queues.push_back(drawn_mutants(plain_samples(samples), options.draw));
    std::ranges::reverse(queues.back());
  }
  // One of each lab a round, so that a run cut short is still a fair sample.
  for (std::size_t done = 0; done < options.mutants; done += labs) {
    for (std::vector<Mutant>& queue : queues) {
      for (bool compiled = false; !compiled && !queue.empty(); queue.pop_back()) {
        const Outcome outcome = campaigner.settle(queue.back(), done < options.compared);
        compiled = outcome.compiles;
        if (compiled) campaign.results.push_back({queue.back(), outcome});
      }
    }
  }
  return campaign;
}

}  // namespace heapvet
