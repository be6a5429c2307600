#pragma once

#include <fmt/core.h>

#include <variant>
#include "harness/compose/random.hpp"
#include "harness/guard/journal.hpp"
#include "harness/search/search.hpp"
#include "harness/trace/text.hpp"
#include "host/protocol/evidence.hpp"
#include "host/protocol/timeline.hpp"

namespace heapvet {

// What the command can ask of the driver. A job is a request, and names the type of its answer.

struct SearchJob {
  std::uint64_t seed = 1;  ///< These five are as in SearchOptions.
  std::uint64_t budget = kDefaultBudget;
  double seconds = 0;
  bool guided = true;
  bool first_only = false;
  bool digest = false;

  struct Answer : SearchResult {
    std::vector<const Rule*> rules_applied;
    std::set<Address> reached;       ///< In the module's file: one for each basic block that ran.
    std::vector<std::string> stubs;  ///< The calls that the student has not written.
    std::set<std::string> tiers;     ///< Those that only running the code can show.
    std::uint64_t digest = 0;        ///< If asked for: equal for subjects that behave alike.
    double cpu_seconds = 0;
    bool maps_twice = false;  ///< In one trace.
  };
};

/// The driver tells basic blocks apart by where their coverage call ends, rounded down to this.
/// No call instruction is shorter, so no two blocks share a stamp.
inline constexpr unsigned kCodePerStamp = 4;

/// How one trace went.
struct Play {
  std::vector<Finding> findings;  ///< The gravest first; not shrunk, not blamed.
  std::uint64_t calls = 0;
  std::uint64_t untried = 0;  ///< Calls that the subject lacks, or that its lab never makes.
  bool killed_driver = false;

  bool fails() const { return !findings.empty() && findings[0].severity > Severity::Warning; }
};

struct ReplayJob {
  std::vector<Trace> traces;

  struct Answer {
    std::vector<Play> plays;
    std::vector<const Rule*> rules_applied;
    bool maps_twice = false;
  };
};

struct ShrinkJob {
  Problem problem;
  using Answer = Trace;
};

/// Shrinks failing traces, and keeps one for each cause.
struct GroupJob {
  std::vector<Trace> traces;
  using Answer = std::vector<Problem>;
};

struct EvidenceJob {
  Problem problem;
  using Answer = Evidence;
};

struct TimelineJob {
  Trace trace;
  using Answer = Timeline;
};

/// What a reproducer can see after a call. The texts are as the reproducer's kit writes them.
struct Sight {
  std::string os_requests;
  Bytes os_held = 0;
  std::optional<Bytes> available;
  std::optional<Address> result;
  std::optional<std::string> heap_walk;
  Statistics statistics;
};
/// Plays a trace up to the call that breaks `rule`.
struct ObserveJob {
  Trace trace;
  std::string rule;

  struct Answer {
    Address heap_start = 0;
    std::vector<bool> skipped;  ///< By call.
    std::optional<Sight> sight;
  };
};

struct ExhaustiveJob {
  std::uint64_t depth = 0;

  struct Answer {
    std::uint64_t depth = 0;
    std::uint64_t states = 0;
    std::vector<Bytes> sizes;
    std::uint64_t wider_depth = 0;  ///< With realloc, roots and collect too.
    std::uint64_t wider_states = 0;
    std::uint64_t traces = 0;
    std::uint64_t calls = 0;
    Trace failing;  ///< Empty if none fails.
  };
};

/// What was counted while a trace played: the same on every run.
struct CountedPlay {
  std::vector<std::uint64_t> steps;  ///< Of each call, as far as it got.
  Bytes peak_live = 0;
  Bytes peak_heap = 0;
  std::string failure;  ///< Why it got no further, if it did not end.
};

struct StepsJob {
  std::vector<Trace> traces;
  bool default_setup = false;  ///< A variant's own defaults, not those shrunk for the search.
  using Answer = std::vector<CountedPlay>;
};

/// How far a job has come. The command reads it while the job runs.
struct Progress {
  std::uint64_t traces = 0;
  std::uint64_t calls = 0;
  std::uint64_t findings = 0;
};

/// One libFuzzer's share of a campaign.
struct FuzzJob {
  std::vector<std::string> arguments;
  double seconds = 0;
  std::vector<Trace> known;  ///< What is not to be shrunk again.
  std::string found_folder;
  std::string log;

  struct Answer {
    Progress done;
    std::optional<int> status;  ///< libFuzzer's, if it ended by itself.
  };
};

/// A feature is a path through the subject, with roughly how often a trace took it.
struct FeaturesJob {
  std::vector<Trace> traces;

  struct Features {
    std::vector<std::size_t> features;
    bool fails = false;
  };
  using Answer = std::vector<Features>;
};

/// To add a job: list it here, name its fields in message.cpp, and give the driver its `perform`.
template <class... Jobs>
struct JobList {
  using Request = std::variant<Jobs...>;
  using Answer = std::variant<typename Jobs::Answer...>;
};
using AllJobs = JobList<SearchJob, ReplayJob, ShrinkJob, GroupJob, EvidenceJob, TimelineJob,
                        ObserveJob, ExhaustiveJob, StepsJob, FuzzJob, FeaturesJob>;

/// What the driver reads on its standard input.
struct Order {
  AllJobs::Request job;
  std::string module;
  std::string variant;  ///< Empty for a submission.
  Specification specification;
  std::string shared_file;  ///< Holds a SharedState.
  /// The submission is never given it, so it cannot print a reply of its own.
  std::string token;
};

/// A driver that meets something which it cannot imitate prints this and the cause, and exits.
inline constexpr std::string_view kNotSimulated = "heapvet: not simulated: ";

/// What the driver writes on its standard output.
struct Reply {
  std::optional<AllJobs::Answer> answer;
  std::string error;    ///< Why there is no answer.
  bool loaded = false;  ///< If so, the error is the driver's own.
  std::string token;
};

/// The driver maps this file, so the command can read it during the job, and after a crash.
/// Its layout is the same for 32 and 64 bits.
struct SharedState {
  Progress progress;
  Journal journal;
};

// How the command and the driver both keep a campaign's traces.

/// A file name that depends on the contents alone, so that no two jobs keep the same thing twice.
inline std::string content_name(std::string_view contents) {
  std::uint64_t hash = 0;
  for (const char byte : contents) hash = Random::mix(hash + static_cast<unsigned char>(byte) + 1);
  return fmt::format("{:016x}", hash);
}

inline std::string found_file_name(const Rule& rule, const Trace& trace) {
  return fmt::format("{}-{}.trace", rule.name, content_name(to_text(trace)));
}

}  // namespace heapvet
