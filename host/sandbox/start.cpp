#include "host/sandbox/start.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>

#include "base/error.hpp"
#include "host/sandbox/call_filter.hpp"
#include "host/sandbox/file_rules.hpp"

namespace heapvet {
namespace {

std::vector<std::string> environment_for(const ProcessRequest& request) {
  std::vector<std::string> entries;
  for (char** inherited = environ; *inherited != nullptr; ++inherited) {
    const std::string_view entry = *inherited;
    const bool finds_tools = entry.starts_with("PATH=") || entry.starts_with("LD_LIBRARY_PATH=");
    if (!request.confinement || finds_tools) entries.emplace_back(entry);
  }
  if (request.confinement) {
    entries.insert(entries.end(), {"LC_ALL=C", "CCACHE_DISABLE=1"});
    const auto& writable = request.confinement->writable;
    if (!writable.empty()) entries.push_back("TMPDIR=" + fs::absolute(writable[0]).string());
  }
  for (const std::string& added : request.environment) {
    const std::string name = added.substr(0, added.find('=') + 1);
    std::erase_if(entries, [&](const std::string& entry) { return entry.starts_with(name); });
    entries.push_back(added);
  }
  return entries;
}

std::vector<char*> null_terminated(const std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::transform(words.begin(), words.end(), pointers.begin(),
                 [](const std::string& word) { return const_cast<char*>(word.c_str()); });
  return pointers;
}

void lower_limit(decltype(RLIMIT_CPU) resource, rlim_t value) {
  rlimit limit = {};
  getrlimit(resource, &limit);
  limit.rlim_cur = limit.rlim_max = std::min(value, limit.rlim_max);
  setrlimit(resource, &limit);
}

void close_the_rest_on_exec() {
  constexpr int kOnExec = 4;  // CLOSE_RANGE_CLOEXEC
  if (syscall(SYS_close_range, 3, ~0U, kOnExec) == 0) return;
  for (int number = 3; number < 4096; ++number) fcntl(number, F_SETFD, FD_CLOEXEC);
}

/// All that the child needs, made before the fork: other threads may hold libc's locks.
class ChildPlan {
 public:
  ChildPlan(const ProcessRequest& request, fs::path program, const Guest* guest)
      : request_(request), program_(std::move(program)), guest_(guest) {
    if (!request.confinement) return;
    files_.emplace(*request.confinement, program_);
    calls_.emplace(request.confinement->may_spawn);
  }

  /// Returns only on failure, with the step that failed.
  const char* carry_out(StandardStreams streams) noexcept {
    if (streams.in >= 0) dup2(streams.in, STDIN_FILENO);
    if (streams.out >= 0) dup2(streams.out, STDOUT_FILENO);
    if (streams.err >= 0) dup2(streams.err, STDERR_FILENO);
    close_the_rest_on_exec();
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, nullptr);
    if (!request_.folder.empty() && chdir(request_.folder.c_str()) != 0) return "its folder";
    // The parent stops it sooner; this holds where the parent cannot look.
    if (request_.cpu_seconds > 0) {
      lower_limit(RLIMIT_CPU, static_cast<rlim_t>(request_.cpu_seconds) + 2);
    }
    if (request_.confinement) {
      if (const char* step = confine()) return step;
    }
    prctl(PR_SET_PDEATHSIG, SIGKILL);  // Last, as a change of user clears it.
    if (getppid() != parent_) return "its parent";
    if (calls_) {
      calls_->execute(program_.c_str(), arguments_.data(), environment_.data());
    } else {
      execve(program_.c_str(), arguments_.data(), environment_.data());
    }
    return "exec";
  }

 private:
  const char* confine() const noexcept {
    setpgid(0, 0);
    for (int number = 1; number < NSIG; ++number) std::signal(number, SIG_DFL);
    lower_limit(RLIMIT_CORE, 0);
    lower_limit(RLIMIT_FSIZE, kConfinedDiskBytes);
    lower_limit(RLIMIT_NOFILE, 128);
    lower_limit(RLIMIT_STACK, rlim_t{8} << 20U);
    // If the machine runs short first, the kernel should end this process and not heapvet.
    const Descriptor score(open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC));
    std::ignore = write(score.get(), "1000", 4);
    if (!guest_->become()) return "dropping privileges";
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0) return "no_new_privs";
    return files_->enforce() ? nullptr : "Landlock";
  }

  const ProcessRequest& request_;
  fs::path program_;
  const Guest* guest_;
  pid_t parent_ = getpid();
  std::vector<std::string> environment_text_ = environment_for(request_);
  std::vector<char*> environment_ = null_terminated(environment_text_);
  std::vector<char*> arguments_ = null_terminated(request_.arguments);
  std::optional<FileRules> files_;
  std::optional<CallFilter> calls_;
};

struct StartFailure {
  const char* step;  ///< A literal, which has the same address in both processes.
  int error;
};

[[noreturn]] void cannot_start(const std::string& name, StartFailure failure) {
  throw UserError("cannot start {} ({}): {}", name, failure.step, errno_text(failure.error));
}

}  // namespace

pid_t start_process(const ProcessRequest& request, StandardStreams streams, const Guest* guest) {
  const std::string& name = request.arguments.at(0);
  const std::optional<fs::path> program = find_program(name);
  if (!program) throw UserError("cannot start {}: no such program", name);
  ChildPlan plan(request, *program, guest);

  std::array<int, 2> ends = {};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) cannot_start(name, {"pipe", errno});
  const Descriptor news(ends[0]);
  Descriptor teller(ends[1]);
  const pid_t child = fork();
  if (child < 0) cannot_start(name, {"fork", errno});
  if (child == 0) {
    const StartFailure failure = {plan.carry_out(streams), errno};
    std::ignore = write(teller.get(), &failure, sizeof failure);
    _exit(127);
  }
  teller = Descriptor();
  StartFailure failure = {};
  if (TEMP_FAILURE_RETRY(read(news.get(), &failure, sizeof failure)) <= 0) return child;
  waitpid(child, nullptr, 0);
  cannot_start(name, failure);
}

}  // namespace heapvet
