#include "props/property.hpp"

#include <fmt/core.h>
#include <rapidcheck.h>
#include <rapidcheck/state.h>
#include <sys/time.h>

#include <boost/test/unit_test.hpp>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "fuzz/rig.hpp"
#include "harness/search/shrinker.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

/// The system under test: a runner, and the calls that it has been given.
struct Playing {
  Runner& runner;
  Trace trace;
  bool going = true;
};

/// One call as a command of rapidcheck's state machine. The Program is the model that says whether
/// the call is possible, and the Runner is the system under test.
class MakeCall final : public rc::state::Command<Program, Playing> {
 public:
  explicit MakeCall(const Call& call) : call_(call) {}

  void checkPreconditions(const Program& program) const override {
    RC_PRE(program.can_make(call_));
  }
  void apply(Program& program) const override { program.make(call_); }
  void run(const Program& /*program*/, Playing& playing) const override {
    if (!playing.going) return;
    playing.trace.calls.push_back(call_);
    playing.going = playing.runner.step(call_);
  }
  void show(std::ostream& out) const override { out << to_text(Trace{}, call_); }

 private:
  Call call_;
};

/// Saves the trace, and says where, or why not, above its text.
std::string save_failing_case(const std::string& subject, std::string_view cause,
                              const Trace& trace) {
  const char* out = std::getenv("HEAPVET_OUT");
  const std::filesystem::path folder = out != nullptr && *out != '\0' ? out : ".";
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  const std::filesystem::path file = folder / fmt::format("{}-{}.trace", subject, cause);
  const std::string text = to_file_text(trace);
  const bool saved = static_cast<bool>(std::ofstream(file) << text << std::flush);
  return fmt::format("{} {}:\n\n{}", saved ? "Saved as" : "Could not be saved as", file.string(),
                     text);
}

/// rapidcheck has neither a time limit nor crash isolation. While one of these lives, a case that
/// loops or trips a sanitizer is saved before the process ends.
class CaseGuard {
 public:
  CaseGuard(const std::string& subject, const Trace& trace) : subject_(subject), trace_(trace) {
    current = this;
    on_sanitizer_report([this] { save("crash", "a sanitizer stopped this case"); });
    std::signal(SIGVTALRM, end_looping_case);
  }
  CaseGuard(const CaseGuard&) = delete;
  CaseGuard& operator=(const CaseGuard&) = delete;
  ~CaseGuard() {
    allow_seconds(0);
    on_sanitizer_report(nullptr);
  }

  /// CPU time, so that a busy machine raises no false alarm.
  static void allow_seconds(int seconds) {
    const itimerval timer{{0, 0}, {seconds, 0}};
    setitimer(ITIMER_VIRTUAL, &timer, nullptr);
  }

 private:
  void save(std::string_view cause, std::string_view what) const {
    fmt::print(stderr, "\nheapvet: {}. {}\n", what, save_failing_case(subject_, cause, trace_));
  }

  // NOLINTNEXTLINE(bugprone-signal-handler): it interrupts the subject, and never returns to it.
  static void end_looping_case(int /*signal*/) {
    current->save("hang", "this case did not end");
    std::_Exit(EXIT_FAILURE);
  }

  static inline const CaseGuard* current = nullptr;
  const std::string& subject_;
  const Trace& trace_;
};

constexpr int kSecondsForACase = 10;
constexpr int kSecondsForShrinking = 60;

}  // namespace

void check_property(const Description& description, Mix mix) {
  Rig rig(description);
  Playing playing{rig.runner, {}};
  const CaseGuard guard(description.name, playing.trace);
  std::optional<Finding> finding;
  Trace failing;

  const auto next_command = [&](const Program& program) {
    return rc::gen::exec([&, program]() -> std::shared_ptr<const MakeCall::CommandType> {
      return std::make_shared<MakeCall>(draw_call(program, description.specification, mix));
    });
  };
  const auto breaks_no_rule = [&] {
    CaseGuard::allow_seconds(kSecondsForACase);
    playing.trace = {};
    playing.going = true;
    rig.runner.begin();
    rc::state::check(Program{}, playing, next_command);
    const std::vector<Finding>& findings = rig.runner.finish();
    if (findings.empty()) return;
    finding = findings.front();
    failing = playing.trace;
    RC_FAIL(headline(*finding));
  };

  const bool holds =
      rc::check(boost::unit_test::framework::current_test_case().full_name(), breaks_no_rule);
  std::string report = "rapidcheck gave up";
  if (finding) {
    playing.trace = failing;
    CaseGuard::allow_seconds(kSecondsForShrinking);
    const Trace shortest = shrink(rig.runner, failing, *finding);
    const std::string_view rule = finding->violation.rule->name;
    for (const Finding& again : rig.runner.play(shortest)) {
      if (again.violation.rule->name == rule) finding = again;
    }
    report = fmt::format("heapvet: {}\n{}", headline(*finding),
                         save_failing_case(description.name, rule, shortest));
  }
  BOOST_TEST(holds, report);
}

}  // namespace heapvet
