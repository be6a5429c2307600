#include "grading/workers.hpp"

#include <fmt/core.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <boost/core/noncopyable.hpp>
#include <csignal>
#include <fstream>
#include <map>
#include <optional>
#include <system_error>

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/progress_line.hpp"
#include "host/sandbox/process.hpp"

namespace heapvet {
namespace {

/// While this lives, a worker's end and the user's interrupt wait until they are asked for.
class HeldSignals : boost::noncopyable {
 public:
  HeldSignals() {
    sigemptyset(&held_);
    for (const int number : {SIGCHLD, SIGINT, SIGTERM}) sigaddset(&held_, number);
    std::signal(SIGCHLD, SIG_DFL);
    pthread_sigmask(SIG_BLOCK, &held_, &before_);
  }
  ~HeldSignals() { release(); }

  void release() const { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }
  int next() const { return static_cast<int>(TEMP_FAILURE_RETRY(sigwaitinfo(&held_, nullptr))); }

 private:
  sigset_t held_ = {};
  sigset_t before_ = {};
};

/// A forked process that grades one submission, so that a crash costs only that one. It has a
/// temporary folder of its own, which the parent removes however the process ends.
class GradingWorker : boost::noncopyable {
 public:
  GradingWorker(const std::function<void()>& work, const HeldSignals& signals) {
    // The unprivileged user must get through to the folders that are lent to it.
    fs::permissions(folder_.path(), fs::perms::others_exec, fs::perm_options::add);
    const pid_t parent = getpid();
    std::fflush(nullptr);
    id_ = fork();
    if (id_ < 0) throw std::system_error(errno, std::generic_category(), "fork");
    if (id_ > 0) return;

    // Only the parent hears Ctrl-C, so it cannot mistake that for a worker's crash.
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(kInternalError);
    // The terminal is the parent's: a worker's progress would wipe that of the class.
    if (ProgressLine::is_visible()) std::ignore = std::freopen("/dev/null", "w", stderr);
    signals.release();
    // NOLINTNEXTLINE(concurrency-mt-unsafe): the child of a fork has one thread.
    setenv("TMPDIR", folder_.path().c_str(), 1);
    try {
      work();
      _exit(kPassed);
    } catch (const std::exception& error) {
      std::ofstream(problem_file()) << error.what();
    }
    _exit(kInternalError);
  }
  ~GradingWorker() {
    if (id_ <= 0) return;
    kill(id_, SIGKILL);
    waitpid(id_, nullptr, 0);
  }

  /// Once it has ended: what went wrong, or an empty text.
  std::optional<std::string> outcome() {
    int status = 0;
    if (waitpid(id_, &status, WNOHANG) != id_) return std::nullopt;
    id_ = 0;
    if (WIFSIGNALED(status)) return signal_text(WTERMSIG(status));
    if (WEXITSTATUS(status) == kPassed) return "";
    std::string problem;
    std::getline(std::ifstream(problem_file()), problem);
    return problem.empty() ? fmt::format("exit status {}", WEXITSTATUS(status)) : problem;
  }

 private:
  fs::path problem_file() const { return folder_.path() / "problem"; }

  WorkFolder folder_;
  pid_t id_ = 0;
};

}  // namespace

void run_in_workers(std::size_t count, std::size_t jobs,
                    const std::function<void(std::size_t)>& work,
                    const std::function<void(std::size_t, const std::string& problem)>& finished) {
  const HeldSignals signals;
  std::map<std::size_t, GradingWorker> running;
  for (std::size_t next = 0; next < count || !running.empty();) {
    for (; next < count && running.size() < jobs; ++next) {
      running.try_emplace(next, [&] { work(next); }, signals);
    }
    if (signals.next() != SIGCHLD) {
      throw UserError("interrupted; the same command takes up where this one stopped");
    }
    for (auto at = running.begin(); at != running.end();) {
      const std::optional<std::string> problem = at->second.outcome();
      if (problem) finished(at->first, *problem);
      at = problem ? running.erase(at) : std::next(at);
    }
  }
}

std::size_t available_processors() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return 1;
  return static_cast<std::size_t>(CPU_COUNT(&allowed));
}

}  // namespace heapvet
