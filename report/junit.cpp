#include "report/report.hpp"

#include <fmt/core.h>

#include "base/lists.hpp"
#include "base/text/escape.hpp"
#include "report/text/text.hpp"

namespace heapvet {
namespace {

/// A test case for each rule that was applied.
class JunitSuite {
 public:
  explicit JunitSuite(const Report& report) : report_(report) {
    if (report.verdict == Verdict::NotChecked) {
      const std::string first_line = report.reason.substr(0, report.reason.find('\n'));
      add_case("heapvet", "check", problem("error", "not-checked", first_line, report.reason));
      ++errors_;
    }
    std::vector<const Rule*> rules = report.rules_applied;
    for (const ReportedFinding& finding : report.findings) add_once(rules, finding.rule);
    for (const Rule* rule : rules) add_rule(*rule);
    if (tests_ == 0) add_case("heapvet", "check", "");
  }

  std::string xml() const {
    const std::string counts = fmt::format(R"(tests="{}" failures="{}" errors="{}" time="{:.3f}")",
                                           tests_, failures_, errors_, report_.seconds);
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"heapvet\" {0}>\n"
        "  <testsuite name=\"{1}\" {0} skipped=\"0\">\n{2}  </testsuite>\n</testsuites>\n",
        counts, markup_text(report_.subject), cases_);
  }

 private:
  static std::string problem(std::string_view element, std::string_view type,
                             std::string_view message, std::string_view text) {
    return fmt::format(R"(<{0} type="{1}" message="{2}">{3}</{0}>)", element, type,
                       markup_text(message), markup_text(text));
  }

  void add_rule(const Rule& rule) {
    const ReportedFinding* failing = nullptr;
    std::string text;
    for (const ReportedFinding& finding : report_.findings) {
      if (finding.rule != &rule) continue;
      text += finding_text(report_, finding, Paint(false));
      if (report_.counts(finding) && failing == nullptr) failing = &finding;
    }
    std::string body;
    if (failing != nullptr) {
      body = problem("failure", name_of(failing->severity), failing->message, text);
      ++failures_;
    } else if (!text.empty()) {
      body = fmt::format("<system-out>{}</system-out>", markup_text(text));
    }
    add_case(fmt::format("heapvet.{}", name_of(rule.group)), rule.name, body);
  }

  void add_case(std::string_view group, std::string_view name, const std::string& body) {
    cases_ += fmt::format("    <testcase classname=\"{}\" name=\"{}\">{}</testcase>\n", group, name,
                          body);
    ++tests_;
  }

  const Report& report_;
  std::string cases_;
  unsigned tests_ = 0;
  unsigned failures_ = 0;
  unsigned errors_ = 0;
};

}  // namespace

std::string junit_report(const Report& report) { return JunitSuite(report).xml(); }

}  // namespace heapvet
