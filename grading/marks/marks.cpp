#include "grading/marks/marks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/lists.hpp"
#include "invariants/assert.hpp"

namespace heapvet {
namespace {

/// Takes a share of the line's points, or what is left of them.
void deduct(MarkLine& line, double share, std::string reason,
            std::optional<std::size_t> finding = std::nullopt) {
  const auto wanted = static_cast<Hundredths>(std::llround(share * static_cast<double>(line.most)));
  const Hundredths lost = std::min(wanted, line.earned());
  HEAPVET_ASSERT(line.earned() >= 0);
  if (lost > 0) line.deductions.push_back({lost, std::move(reason), finding});
}

double share_left(const MarkLine& line) {
  return line.most == 0 ? 0 : static_cast<double>(line.earned()) / static_cast<double>(line.most);
}

std::string citation(const ReportedFinding& finding) {
  const std::string place =
      finding.location ? fmt::format(" at {}:{}", finding.location->file, finding.location->line)
                       : "";
  return fmt::format("{}[{}]{}: {}", name_of(finding.severity), finding.rule->name, place,
                     finding.message);
}

/// Fills in a rubric from a report. It runs nothing.
///
/// Each line starts at full points, and every loss is a Deduction with its reason. The parts of a
/// submission share a line equally. A part loses a share for each rule that it breaks, and of the
/// rest, the share of everyday traces that it cannot finish.
class Marker {
 public:
  Marker(const Report& report, const Rubric& rubric, const std::vector<PartConduct>& conduct)
      : report_(report), rubric_(rubric), conduct_(conduct) {
    for (std::size_t part = 0; part < conduct.size(); ++part) {
      if (std::ranges::count(rubric.tiers, part_name(part), &Rubric::Tier::name) == 0)
        main_.push_back(part);
    }
    if (main_.empty() && !conduct.empty()) main_.push_back(0);
    missing_ = missing_parts();
  }

  Marks fill() const {
    Marks marks;
    const auto add = [&](std::string_view name, double points, const auto& judge) {
      MarkLine line = {std::string(name), std::llround(points * 100)};
      if (line.most == 0) return;
      if (report_.verdict == Verdict::NotChecked) {
        deduct(line, 1, "the submission could not be checked");
      } else {
        judge(line);
      }
      marks.lines.push_back(std::move(line));
    };
    for (const auto& group : rubric_.groups) {
      add(name_of(group.first), group.second,
          [&](MarkLine& line) { judge_group(line, group.first); });
    }
    for (const Rubric::Tier& tier : rubric_.tiers) {
      add("tier " + tier.name, tier.points, [&](MarkLine& line) { judge_tier(line, tier.name); });
    }
    add("utilisation", rubric_.utilisation.points,
        [&](MarkLine& line) { judge_measure(line, &Marker::utilisation_of); });
    add("throughput", rubric_.throughput.points,
        [&](MarkLine& line) { judge_measure(line, &Marker::throughput_of); });
    return marks;
  }

 private:
  struct Measured {
    double share;
    std::string text;
  };

  std::string part_name(std::size_t part) const {
    return report_.prepared ? report_.prepared->parts.at(part).name : "";
  }
  std::string about(std::size_t part, const std::string& text) const {
    return part_name(part).empty() ? text : part_name(part) + ": " + text;
  }

  /// What is lacking from the set of parts that the submission comes nearest to.
  std::vector<std::string> missing_parts() const {
    std::vector<std::string> nearest;
    double least_share = 2;
    for (const std::vector<std::string>& set : rubric_.part_sets) {
      std::vector<std::string> missing = set;
      for (std::size_t part = 0; part < conduct_.size(); ++part) {
        std::erase(missing, part_name(part));
      }
      const double share = static_cast<double>(missing.size()) / static_cast<double>(set.size());
      if (share >= least_share) continue;
      least_share = share;
      nearest = std::move(missing);
    }
    return nearest;
  }

  /// The parts share a line equally, those that were not handed in too. Returns how many they are.
  double charge_missing_parts(MarkLine& line) const {
    const auto count = static_cast<double>(main_.size() + missing_.size());
    for (const std::string& name : missing_) {
      deduct(line, 1 / count, name + ": this part was not handed in");
    }
    return count;
  }

  /// A group that the rubric leaves out still matters: its rules count under the contract.
  RuleGroup charged_group(const Rule& rule) const {
    return rubric_.groups.contains(rule.group) ? rule.group : RuleGroup::Contract;
  }

  double loss_for(const ReportedFinding& finding) const {
    if (!report_.counts(finding)) return rubric_.losses.at(Severity::Warning);
    const auto own = rubric_.rule_losses.find(finding.rule);
    if (own != rubric_.rule_losses.end()) return own->second;
    return rubric_.losses.at(std::max(finding.severity, Severity::Deviation));
  }

  /// Each part bears one in `count` of the line. A rule costs once a part, however it was broken.
  void charge_findings(MarkLine& line, const std::vector<std::size_t>& parts, double count,
                       std::optional<RuleGroup> group) const {
    for (const std::size_t part : parts) {
      std::set<const Rule*> charged;
      double left = 1;
      for (std::size_t index = 0; index < report_.findings.size(); ++index) {
        const ReportedFinding& finding = report_.findings[index];
        if (!finding.is_in(part) || (group && charged_group(*finding.rule) != *group)) continue;
        if (!charged.insert(finding.rule).second) continue;
        const double loss = std::min(left, loss_for(finding));
        left -= loss;
        deduct(line, loss / count, about(part, citation(finding)), index);
      }
      charge_breakdowns(line, part, left / count);
    }
  }

  void charge_breakdowns(MarkLine& line, std::size_t part, double share_at_stake) const {
    const PartConduct& seen = conduct_[part];
    if (seen.breakdowns.empty()) return;
    std::optional<std::size_t> cited = gravest_fault(part, seen.breakdowns.front());
    if (!cited) cited = gravest_fault(part, nullptr);
    const auto failed = static_cast<double>(seen.breakdowns.size());
    deduct(
        line, share_at_stake * failed / seen.everyday_traces,
        about(part, fmt::format("it breaks down on {} of {} short, ordinary traces; see fault[{}]",
                                seen.breakdowns.size(), seen.everyday_traces,
                                report_.findings.at(cited.value()).rule->name)),
        cited);
  }

  std::optional<std::size_t> gravest_fault(std::size_t part, const Rule* rule) const {
    for (std::size_t index = 0; index < report_.findings.size(); ++index) {
      const ReportedFinding& finding = report_.findings[index];
      if (!finding.is_in(part) || finding.severity != Severity::Fault) continue;
      if (rule == nullptr || finding.rule == rule) return index;
    }
    return std::nullopt;
  }

  void judge_group(MarkLine& line, RuleGroup group) const {
    charge_findings(line, main_, charge_missing_parts(line), group);
  }

  void judge_tier(MarkLine& line, const std::string& tier) const {
    for (std::size_t part = 0; part < conduct_.size(); ++part) {
      if (part_name(part) == tier) return charge_findings(line, {part}, 1, std::nullopt);
    }
    if (!contains(report_.prepared->tiers, tier))
      deduct(line, 1, "this optional tier was not attempted");
    for (const std::size_t part : main_) charge_breakdowns(line, part, share_left(line));
  }

  void judge_measure(MarkLine& line, Measured (Marker::*measure)(const Performance&) const) const {
    const double count = charge_missing_parts(line);
    for (const std::size_t part : main_) {
      const Measured measured = (this->*measure)(conduct_[part].performance);
      const bool troubled = !conduct_[part].performance.trouble.empty();
      const Hundredths before = line.earned();
      deduct(line, (1 - measured.share) / count, about(part, measured.text),
             troubled ? gravest_fault(part, nullptr) : std::nullopt);
      if (line.earned() == before) append_listed(line.remark, about(part, measured.text), "\n");
      charge_breakdowns(line, part, measured.share / count);
    }
  }

  Measured utilisation_of(const Performance& seen) const {
    const Ramp& ramp = rubric_.utilisation;
    return {
        ramp.share_at(seen.utilisation),
        fmt::format("utilisation is {:.1f}%; full points need {:.1f}%{}", seen.utilisation * 100,
                    ramp.full * 100, seen.trouble.empty() ? "" : " (" + seen.trouble + ")")};
  }

  Measured throughput_of(const Performance& seen) const {
    const Ramp& ramp = rubric_.throughput;
    if (!seen.trouble.empty()) return {0, "a workload was not finished: " + seen.trouble};
    if (rubric_.clock) {
      const double speed = seen.throughput.value_or(0);
      return {ramp.share_at(speed),
              fmt::format("it has {:.2f} times the reference's speed; full points need {:.2f}",
                          speed, ramp.full)};
    }
    return {ramp.share_at(1 / std::max(seen.steps_per_call, 1.0)),
            fmt::format("a call takes {:.0f} steps on average; full points need {:.0f} or fewer",
                        seen.steps_per_call, 1 / ramp.full)};
  }

  const Report& report_;
  const Rubric& rubric_;
  const std::vector<PartConduct>& conduct_;
  std::vector<std::size_t> main_;  ///< The parts that are no tier.
  std::vector<std::string> missing_;
};

/// A submission that did not build still needs its lab's lines: platforms match them by name.
std::shared_ptr<const Lab> lab_to_mark_by(const Report& report) {
  if (report.prepared) return report.prepared->lab;
  try {
    return report.lab_option.empty() ? nullptr : load_lab(report.lab_option);
  } catch (const UserError&) {
    return nullptr;  // The report's reason says so already.
  }
}

}  // namespace

Hundredths MarkLine::earned() const {
  Hundredths left = most;
  for (const Deduction& deduction : deductions) left -= deduction.lost;
  return left;
}

Hundredths Marks::earned() const {
  Hundredths sum = 0;
  for (const MarkLine& line : lines) sum += line.earned();
  return sum;
}

Hundredths Marks::most() const {
  Hundredths sum = 0;
  for (const MarkLine& line : lines) sum += line.most;
  return sum;
}

Marks award_marks(const Report& report, const Rubric& rubric,
                  const std::vector<PartConduct>& conduct) {
  return Marker(report, rubric, conduct).fill();
}

Marks mark(const Report& report) {
  const Rubric rubric = rubric_of(lab_to_mark_by(report).get());
  std::vector<PartConduct> conduct;
  if (report.verdict != Verdict::NotChecked) {
    for (std::size_t part = 0; part < report.prepared->parts.size(); ++part) {
      conduct.push_back(observe_conduct(report, part, rubric));
    }
  }
  return award_marks(report, rubric, conduct);
}

}  // namespace heapvet
