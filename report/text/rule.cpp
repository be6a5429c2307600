#include "report/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/error.hpp"
#include "base/lists.hpp"
#include "base/text/decode.hpp"
#include "base/text/escape.hpp"

namespace heapvet {
namespace {

std::size_t spelling_distance(std::string_view left, std::string_view right) {
  std::vector<std::size_t> row(right.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : left) {
    std::size_t diagonal = row[0]++;
    for (std::size_t column = 1; column < row.size(); ++column) {
      const std::size_t replaced = diagonal + (letter == right[column - 1] ? 0 : 1);
      diagonal = row[column];
      row[column] = std::min({replaced, row[column] + 1, row[column - 1] + 1});
    }
  }
  return row.back();
}

/// Accepts what a report shows, `fault[live-write]:`, as well as `Live_Write`.
std::string bare_rule_name(std::string name) {
  name.erase(0, name.find('[') + 1);
  name.erase(std::min(name.find(']'), name.size()));
  std::ranges::replace(name, '_', '-');
  std::ranges::replace(name, ' ', '-');
  return lower_case(name);
}

std::string similar_rules(const std::string& name) {
  constexpr std::size_t kMostSuggestions = 4;
  std::vector<std::pair<std::size_t, std::string_view>> near;
  for (const Rule* rule : all_rules()) {
    const std::size_t distance = spelling_distance(name, rule->name);
    const bool within = name.size() >= 3 && rule->name.find(name) != std::string_view::npos;
    if (within || distance <= std::max<std::size_t>(2, name.size() / 4)) {
      near.emplace_back(distance, rule->name);
    }
  }
  std::ranges::sort(near);
  near.resize(std::min(near.size(), kMostSuggestions));
  std::string list;
  for (const auto& entry : near) append_listed(list, entry.second, " or ");
  return list;
}

std::string_view severity_consequence(Severity severity) {
  switch (severity) {
    case Severity::Fault:
      return "It is a fault, which fails the check, unless the lab says otherwise.";
    case Severity::Deviation:
      return "It is a deviation: safe, but against a rule that the lab states, so it fails the "
             "check.";
    case Severity::Warning:
      return "It is a warning, which fails the check only with --strict, unless the lab says "
             "otherwise.";
    case Severity::Off:
      break;
  }
  return "It applies only where a lab turns it on.";
}

std::string rule_explanation(const Rule& rule, const Paint& paint) {
  std::string out = fmt::format("{}  ({})\n\n", paint.strong(rule.name), name_of(rule.group));
  out += folded("", rule.meaning, 0) + '\n' + paint.strong("Usual causes:") + '\n';
  for (const std::string& cause : split(rule.causes, '\n')) out += folded("  - ", cause, 4);
  return out + '\n' + folded("", severity_consequence(rule.severity), 0);
}

}  // namespace

std::string explain_rule(const std::string& typed) {
  const std::string name = bare_rule_name(typed);
  if (const Rule* rule = rule_named(name))
    return rule_explanation(*rule, Paint(stdout_takes_colour()));
  const std::string similar = similar_rules(name);
  throw UserError(
      "there is no rule named '{}'; {}", terminal_line(typed),
      similar.empty() ? "`heapvet list rules` shows them all" : "did you mean " + similar + "?");
}

}  // namespace heapvet
