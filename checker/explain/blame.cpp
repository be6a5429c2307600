#include "checker/explain/blame.hpp"

#include <fmt/core.h>

#include <cmath>

#include "checker/explain/symbols.hpp"
#include "checker/run/driver.hpp"

namespace heapvet {
namespace {

constexpr std::size_t kMostRelated = 4;
constexpr double kTellingDifference = 0.05;

std::set<Address> addresses_in(const Evidence& evidence) {
  std::set<Address> addresses(evidence.stop.begin(), evidence.stop.end());
  const auto add = [&](const std::optional<AccessSite>& access) {
    if (access) addresses.insert(access->frames.begin(), access->frames.end());
  };
  for (const auto& access :
       {evidence.writer, evidence.request, evidence.last_call, evidence.second_init})
    add(access);
  std::ranges::for_each(evidence.walk, add);
  std::ranges::for_each(evidence.stores, add);
  for (const Evidence::Read& read : evidence.reads) {
    add(read.load);
    add(read.writer);
  }
  for (const Evidence::Suspect& suspect : evidence.suspects) addresses.insert(suspect.pc);
  return addresses;
}

/// Ranks the lines that may have caused a finding.
///
/// Each kind of Evidence adds a weighted mark to a line: the last store to the guilty bytes, the
/// stores behind the last reads, the callers, and the spectrum of failing and passing traces. One
/// cause leaves several marks, so they are added up by function, and each function is named by its
/// weightiest line. The place where the call stopped, if there is one, always comes first.
class Suspicion {
 public:
  Suspicion(const Build& build, const Evidence& evidence)
      : build_(build), evidence_(evidence), symbols_(build, {.addresses = addresses_in(evidence)}) {
    for (const Evidence::Suspect& suspect : evidence.suspects) {
      if (const Location* line = symbols_.at(suspect.pc))
        lines_run_[line->function].insert(line->line);
    }
  }

  void rank(ReportedFinding& finding) {
    const Location* const stop = line_of(evidence_.stop);
    weigh_spectrum();
    weigh_writers(stop, *finding.rule);
    weigh_callers();
    weigh_by_rule(*finding.rule);
    weigh_missing_returns();
    std::vector<std::pair<double, Location>> ranked;
    for (const auto& [function, marks] : marks_) {
      const Mark& heaviest = *std::ranges::max_element(marks, {}, &Mark::weight);
      double weight = 0;
      for (const Mark& mark : marks) weight += &mark == &heaviest ? mark.weight : mark.weight / 3;
      ranked.emplace_back(weight, heaviest.location);
    }
    std::ranges::sort(ranked, [](const auto& left, const auto& right) {
      return std::tie(right.first, left.second.line) < std::tie(left.first, right.second.line);
    });
    // Another line of the function that is already named tells the least.
    if (stop != nullptr && ranked.size() > 2) {
      const auto same = std::ranges::find(ranked.begin(), ranked.begin() + 2, stop->function,
                                          [](const auto& entry) { return entry.second.function; });
      if (same != ranked.begin() + 2) std::rotate(same, same + 1, ranked.begin() + 3);
    }
    if (stop != nullptr) finding.location = *stop;
    for (const auto& [weight, location] : ranked) {
      if (!finding.location) {
        finding.location = location;
      } else if (finding.related.size() < kMostRelated &&
                 (location.line != finding.location->line ||
                  location.file != finding.location->file)) {
        finding.related.push_back(location);
      }
    }
  }

 private:
  enum class Kind { Spectrum, Writer, Read, Store, Caller, Rule, Return };
  struct Mark {
    Kind kind;
    double weight;
    Location location;
  };

  /// An accessor such as set_header only does as it is told, so its caller stands for it.
  bool is_accessor(const Location& line) const {
    const auto run = lines_run_.find(line.function);
    return run != lines_run_.end() && run->second.size() == 1 &&
           line.line - *run->second.begin() <= 2;
  }

  const Location* line_of(const CodeFrames& frames) const {
    const Location* innermost = nullptr;
    for (const Address pc : frames) {
      const Location* const line = symbols_.at(pc);
      if (innermost == nullptr) innermost = line;
      if (line != nullptr && !is_accessor(*line)) return line;
    }
    return innermost;
  }

  /// Only the weightiest mark of each kind counts for a function.
  void add(Kind kind, const Location* line, double weight, std::string note) {
    if (line == nullptr) return;
    Mark mark{kind, weight, *line};
    mark.location.note = std::move(note);
    std::vector<Mark>& marks = marks_[line->function];
    const auto same = std::ranges::find(marks, kind, &Mark::kind);
    if (same == marks.end()) {
      marks.push_back(mark);
    } else if (weight > same->weight) {
      *same = mark;
    }
  }

  void weigh_spectrum() {
    for (const Evidence::Suspect& suspect : evidence_.suspects) {
      const double failing = suspect.failing_share;
      const double passing = suspect.passing_share;
      const Location* const line = symbols_.at(suspect.pc);
      if (line == nullptr) continue;
      // A cause is run by every failing trace: falling short of that costs more than it seems.
      const double weight =
          std::pow(failing, 8) * (1.15 - passing) * (is_accessor(*line) ? 0.6 : 1);
      const bool tells = failing - passing >= kTellingDifference;
      add(Kind::Spectrum, line, weight,
          !tells
              ? "runs on the way to the failure"
              : fmt::format(
                    "runs in {:.0f}% of the failing traces tried, and {:.0f}% of the passing ones",
                    100 * failing, 100 * passing));
    }
  }

  static std::string during(const AccessSite& access) {
    return fmt::format("during call {}", access.call + 1);
  }

  void weigh_writers(const Location* stop, const Rule& rule) {
    if (const auto& writer = evidence_.writer; writer && !rule.has(Trait::AboutResult)) {
      add(Kind::Writer, line_of(writer->frames), 0.9, "last wrote these bytes, " + during(*writer));
    }
    const bool loops = evidence_.period != 0;
    double nearness = stop != nullptr ? 0.5 : 0.2;
    for (const Evidence::Read& read : evidence_.reads) {
      const Location* const reader = line_of(read.load.frames);
      const bool pointer = read.is_the_pointer;
      const auto& writer = read.writer;
      if (reader == nullptr) continue;
      if (writer) {
        const char* const what = loops     ? "a word that the loop on line {} keeps reading, {}"
                                 : pointer ? "the pointer that line {} read, {}"
                                           : "a value that line {} trusted, {}";
        add(Kind::Read, line_of(writer->frames), pointer || loops ? 0.7 : nearness,
            "wrote " + fmt::format(fmt::runtime(what), reader->line, during(*writer)));
      } else if (!read.global) {
        Location unwritten = *reader;
        unwritten.reads_unwritten = true;
        add(Kind::Read, &unwritten, 0.8, "read heap bytes that the allocator never wrote");
      }
      nearness *= 0.85;
    }
    double recency = 0.2;
    for (const AccessSite& store : evidence_.stores) {
      add(Kind::Store, line_of(store.frames), recency, "changed the heap " + during(store));
      recency *= 0.97;
    }
  }

  void weigh_callers() {
    const Location* callee = nullptr;
    double nearness = 0.4;
    for (const Address pc : evidence_.stop) {
      const Location* const line = symbols_.at(pc);
      if (line == nullptr) continue;
      if (callee != nullptr && !is_accessor(*callee)) {
        add(Kind::Caller, line, nearness, "called " + callee->function);
        nearness *= 0.7;
      }
      callee = line;
    }
  }

  /// The function that the program called.
  const Location* entry_of(const std::optional<AccessSite>& access) const {
    const Location* outermost = nullptr;
    if (!access) return outermost;
    for (const Address pc : access->frames) {
      if (const Location* line = symbols_.at(pc)) outermost = line;
    }
    return outermost;
  }

  /// Only if the failing trace went past the function's last `return`, and so fell off its end.
  void weigh_missing_returns() {
    for (const MissingReturn& missing : build_.missing_returns) {
      const auto is_in_tail = [&](const Evidence::Suspect& suspect) {
        const Location* const at = symbols_.at(suspect.pc);
        return at != nullptr && at->file == missing.file && at->function == missing.function &&
               at->line > missing.last_return_line && at->line < missing.closing_line;
      };
      if (std::ranges::none_of(evidence_.suspects, is_in_tail)) continue;
      const Location end = {missing.file, missing.closing_line - 1, missing.function};
      add(Kind::Return, &end, 1.5, "ends a function that must return a value, and has no `return`");
    }
  }

  /// Some kinds of finding have their usual suspects.
  void weigh_by_rule(const Rule& rule) {
    if (rule.has(Trait::AboutResult)) {
      add(Kind::Rule, entry_of(evidence_.last_call), 1, "is in the call that gave this block");
    }
    if (const auto& request = evidence_.request; request && rule.has(Trait::AboutGrowth)) {
      add(Kind::Rule, line_of(request->frames), 0.6, "asked the OS for memory " + during(*request));
    }
    add(Kind::Rule, entry_of(evidence_.second_init), 1,
        "is in the second init, which must forget the old heap");
    if (!rule.has(Trait::AboutWalk)) return;
    // Of the walk's functions, the one that steps from block to block reads the most.
    std::map<std::string, double> reads;
    for (const AccessSite& read : evidence_.walk) {
      const Location* const line = entry_of(read);
      if (line == nullptr) continue;
      add(Kind::Rule, line,
          2 * ++reads[line->function] / static_cast<double>(evidence_.walk.size()),
          "is part of the walk");
    }
  }

  const Build& build_;
  const Evidence& evidence_;
  Symbols symbols_;
  std::map<std::string, std::set<unsigned>> lines_run_;  ///< By function: where its blocks start.
  std::map<std::string, std::vector<Mark>> marks_;
};

}  // namespace

ReportedFinding unexplained(const Finding& finding, Trace trace) {
  trace.calls.resize(std::min(trace.calls.size(), finding.call + 1));
  return {.rule = finding.violation.rule,
          .severity = finding.severity,
          .trigger = finding.trigger,
          .message = finding.violation.message,
          .trace = std::move(trace),
          .bytes = finding.violation.bytes};
}

std::optional<ReportedFinding> confirm_and_blame(const Build& build, const Finding& finding,
                                                 const Trace& trace) {
  Evidence evidence;
  try {
    evidence = run_job(build, EvidenceJob{{trace, finding}});
  } catch (const DriverDied&) {
    // Blame plays many other traces. If one of them kills the driver, the finding still stands.
    const Play again = play_all(build, {trace}).plays[0];
    return again.findings.empty() ? std::nullopt : std::optional(unexplained(finding, trace));
  }
  if (!evidence.finding) return std::nullopt;
  ReportedFinding reported = unexplained(*evidence.finding, trace);
  reported.output = evidence.output;
  reported.loop_reads = evidence.period;
  reported.own_checker_accepts = evidence.checker_accepts;
  Suspicion(build, evidence).rank(reported);
  return reported;
}

}  // namespace heapvet
