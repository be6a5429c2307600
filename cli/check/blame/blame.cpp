#include "cli/check/blame/blame.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "cli/check/blame/symbols.hpp"
#include "cli/check/driver.hpp"
#include "driver/protocol.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

constexpr std::size_t kMostRelated = 4;
constexpr double kTellingDifference = 0.05;

void gather_addresses(const nlohmann::json& evidence, std::set<Address>& addresses) {
  for (const auto& [key, value] : evidence.items()) {
    if (key == "frames" || key == "stop") {
      for (const nlohmann::json& pc : value) addresses.insert(pc.get<Address>());
    } else if (key == "pc") {
      addresses.insert(value.get<Address>());
    } else if (value.is_structured()) {
      gather_addresses(value, addresses);
    }
  }
}

Symbols symbols_for(const Build& build, const nlohmann::json& evidence) {
  std::set<Address> addresses;
  gather_addresses(evidence, addresses);
  return {build, addresses};
}

bool is_among(const Rule& rule, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, rule.name) != names.end();
}

/// What is wrong is the address or size that a call gave, and no byte in the heap.
bool is_about_result(const Rule& rule) {
  return is_among(rule, {"misaligned", "wrong-size-class", "foreign-memory", "usable-size"});
}

bool is_about_growth(const Rule& rule) {
  return is_among(rule, {"outside-write", "outside-heap", "needless-growth", "needless-null",
                         "wrong-os-call", "foreign-memory"});
}

bool is_about_walk(const Rule& rule) {
  return is_among(rule, {"heap-walk", "walk-helper", "unwalked-chunk"});
}

/// Weighs each line by the evidence against it. A function's lines add up, since one cause leaves
/// several marks, and each function is named by its weightiest line.
class Suspicion {
 public:
  Suspicion(const Build& build, const nlohmann::json& evidence)
      : evidence_(evidence), symbols_(symbols_for(build, evidence)) {
    for (const nlohmann::json& suspect : evidence["suspects"]) {
      if (const Location* line = symbols_.at(suspect["pc"]))
        lines_run_[line->function].insert(line->line);
    }
  }

  void rank(ReportedFinding& finding) {
    const Location* const stop = line_of(evidence_["stop"]);
    weigh_spectrum();
    weigh_writers(stop, *finding.rule);
    weigh_callers();
    weigh_by_rule(*finding.rule);
    std::vector<std::pair<double, Location>> ranked;
    for (const auto& [function, marks] : marks_) {
      const Mark& heaviest = *std::ranges::max_element(marks, {}, &Mark::weight);
      double weight = 0;
      for (const Mark& mark : marks) weight += &mark == &heaviest ? mark.weight : mark.weight / 3;
      ranked.emplace_back(weight, heaviest.location);
    }
    std::sort(ranked.begin(), ranked.end(), [](const auto& left, const auto& right) {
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
  enum class Kind { Spectrum, Writer, Read, Store, Caller, Rule };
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

  const Location* line_of(const nlohmann::json& frames) const {
    const Location* innermost = nullptr;
    for (const nlohmann::json& pc : frames) {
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
    for (const nlohmann::json& suspect : evidence_["suspects"]) {
      const double failing = suspect["failing"];
      const double passing = suspect["passing"];
      const Location* const line = symbols_.at(suspect["pc"]);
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

  static std::string during(const nlohmann::json& access) {
    return fmt::format("during call {}", access["call"].get<std::size_t>() + 1);
  }

  void weigh_writers(const Location* stop, const Rule& rule) {
    if (const nlohmann::json& writer = evidence_["writer"];
        !writer.is_null() && !is_about_result(rule)) {
      add(Kind::Writer, line_of(writer["frames"]), 0.9,
          "last wrote these bytes, " + during(writer));
    }
    const bool loops = evidence_["period"] != 0;
    double nearness = stop != nullptr ? 0.5 : 0.2;
    for (const nlohmann::json& read : evidence_["reads"]) {
      const Location* const reader = line_of(read["frames"]);
      const bool pointer = read["is_the_pointer"];
      const nlohmann::json& writer = read["writer"];
      if (reader == nullptr) continue;
      if (!writer.is_null()) {
        const char* const what = loops     ? "a word that the loop on line {} keeps reading, {}"
                                 : pointer ? "the pointer that line {} read, {}"
                                           : "a value that line {} trusted, {}";
        add(Kind::Read, line_of(writer["frames"]), pointer || loops ? 0.7 : nearness,
            "wrote " + fmt::format(fmt::runtime(what), reader->line, during(writer)));
      } else if (read["global"] == false) {
        add(Kind::Read, reader, 0.8, "read heap bytes that the allocator never wrote");
      }
      nearness *= 0.85;
    }
    double recency = 0.2;
    for (const nlohmann::json& store : evidence_["stores"]) {
      add(Kind::Store, line_of(store["frames"]), recency, "changed the heap " + during(store));
      recency *= 0.97;
    }
  }

  void weigh_callers() {
    const Location* callee = nullptr;
    double nearness = 0.4;
    for (const nlohmann::json& pc : evidence_["stop"]) {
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
  const Location* entry_of(const nlohmann::json& access) const {
    const Location* outermost = nullptr;
    if (access.is_null()) return outermost;
    for (const nlohmann::json& pc : access["frames"]) {
      if (const Location* line = symbols_.at(pc)) outermost = line;
    }
    return outermost;
  }

  /// Some kinds of finding have their usual suspects.
  void weigh_by_rule(const Rule& rule) {
    if (is_about_result(rule)) {
      add(Kind::Rule, entry_of(evidence_["last_call"]), 1, "is in the call that gave this block");
    }
    if (const nlohmann::json& request = evidence_["request"];
        !request.is_null() && is_about_growth(rule)) {
      add(Kind::Rule, line_of(request["frames"]), 0.6,
          "asked the OS for memory " + during(request));
    }
    add(Kind::Rule, entry_of(evidence_["second_init"]), 1,
        "is in the second init, which must forget the old heap");
    if (!is_about_walk(rule)) return;
    // Of the walk's functions, the one that steps from block to block reads the most.
    std::map<std::string, double> reads;
    const nlohmann::json& walk = evidence_["walk"];
    for (const nlohmann::json& read : walk) {
      const Location* const line = entry_of(read);
      if (line == nullptr) continue;
      add(Kind::Rule, line, 2 * ++reads[line->function] / static_cast<double>(walk.size()),
          "is part of the walk");
    }
  }

  const nlohmann::json& evidence_;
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
  const nlohmann::json evidence =
      run_job(build, "evidence", {{"trace", to_text(trace)}, {"finding", pack(finding)}});
  if (evidence["finding"].is_null()) return std::nullopt;
  ReportedFinding reported = unexplained(unpack_finding(evidence["finding"]), trace);
  reported.output = evidence["output"];
  Suspicion(build, evidence).rank(reported);
  if (const std::size_t period = evidence["period"]; period != 0) {
    reported.notes.push_back(fmt::format(
        "the loop reads the same {} over and over: a list has a cycle, or a walk does not advance",
        period == 1 ? "word" : fmt::format("{} words", period)));
  }
  if (evidence["checker_accepts"] == true) {
    reported.notes.emplace_back("your own heap checker finds nothing wrong with this heap");
  }
  return reported;
}

}  // namespace heapvet
