#include "host/sandbox/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <system_error>

#include "base/interruption.hpp"
#include "base/lists.hpp"
#include "host/sandbox/call_filter.hpp"
#include "host/sandbox/file_rules.hpp"
#include "host/sandbox/start.hpp"
#include "host/sandbox/usage.hpp"

namespace heapvet {
namespace {

using ProcessEnd = ProcessResult::End;

constexpr std::chrono::milliseconds kLookInterval(20);
constexpr unsigned kLooksInATick = 10;
constexpr std::uint64_t kMostConfinedThreads = 256;

[[noreturn]] void throw_errno(const char* what) {
  throw std::system_error(errno, std::generic_category(), what);
}

/// A file, unlike a pipe, needs no feeding and raises no SIGPIPE.
Descriptor sealed_input(std::string_view text) {
  Descriptor file(memfd_create("input", MFD_CLOEXEC | MFD_ALLOW_SEALING));
  if (pwrite(file.get(), text.data(), text.size(), 0) != std::ssize(text)) throw_errno("memfd");
  fcntl(file.get(), F_ADD_SEALS, F_SEAL_GROW | F_SEAL_SHRINK | F_SEAL_WRITE);
  return file;
}

/// One of a child's output streams. Of too much text, the start and the end are kept.
struct CapturedStream {
  Descriptor ours;
  Descriptor theirs;
  std::string text;

  void open() {
    std::array<int, 2> ends = {};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw_errno("pipe");
    ours = Descriptor(ends[0]);
    theirs = Descriptor(ends[1]);
    fcntl(ours.get(), F_SETFL, O_NONBLOCK);
  }

  /// False if there was nothing to read.
  bool read_some(std::uint64_t limit) {
    if (!ours) return false;
    std::array<char, 65536> chunk;
    const ssize_t size = read(ours.get(), chunk.data(), chunk.size());
    if (size == 0) ours = Descriptor();
    if (size <= 0) return false;
    text.append(chunk.data(), static_cast<std::size_t>(size));
    if (text.size() / 2 > limit) shorten(limit);
    return true;
  }

  void shorten(std::uint64_t limit) {
    if (limit != 0 && text.size() > limit) text.erase(limit / 2, text.size() - limit);
  }
};

/// A started process. Whatever happens, it and what it spawned are gone when this is.
class RunningChild : boost::noncopyable {
 public:
  RunningChild(pid_t id, bool leads_group)
      : id_(id), leads_group_(leads_group), exit_(syscall(SYS_pidfd_open, id, 0)) {}
  ~RunningChild() {
    if (id_ != 0) finish();
  }

  pid_t id() const { return id_; }
  int exit_descriptor() const { return exit_.get(); }

  /// Leaves it a zombie, so that its id is still ours when the group is killed.
  bool has_ended() const {
    siginfo_t info = {};
    const int result = waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT);
    return result != 0 || info.si_pid != 0;
  }

  std::pair<int, rusage> finish() {
    kill(leads_group_ ? -id_ : id_, SIGKILL);
    int status = 0;
    rusage used = {};
    TEMP_FAILURE_RETRY(wait4(id_, &status, 0, &used));
    id_ = 0;
    return {status, used};
  }

 private:
  pid_t id_;
  bool leads_group_;
  Descriptor exit_;
};

/// Holds a process to its limits. None is in wall time, so a busy machine changes no result.
class LimitWatch {
 public:
  explicit LimitWatch(const ProcessRequest& request)
      : request_(request),
        disk_before_(request.confinement ? disk_bytes_under(request.confinement->writable) : 0) {}

  /// How the process ends, if it must.
  std::optional<ProcessResult> look(pid_t process) {
    const auto& confinement = request_.confinement;
    if (++looks_ % kLooksInATick == 0) {
      if (request_.tick && !request_.tick()) return {{ProcessEnd::Stopped, SIGKILL}};
      if (confinement &&
          disk_bytes_under(confinement->writable) > disk_before_ + kConfinedDiskBytes) {
        return {{ProcessEnd::Signalled, SIGXFSZ}};
      }
    }
    if (!confinement && request_.cpu_seconds == 0 && request_.memory_bytes == 0) return {};
    const ProcessUsage usage = current_usage(process);
    if (!usage.busy) asleep_ += kLookInterval;
    if (over_memory(usage.memory_bytes) || (confinement && usage.threads > kMostConfinedThreads)) {
      return {{ProcessEnd::OutOfMemory, SIGKILL}};
    }
    if (over_time(usage.cpu_seconds) || overslept()) return {{ProcessEnd::OutOfTime, SIGKILL}};
    return {};
  }

  ProcessResult outcome(int status, const rusage& used) const {
    if (WIFEXITED(status)) return {ProcessEnd::Exited, WEXITSTATUS(status)};
    if (WTERMSIG(status) == SIGKILL) {
      // The kernel's doing: the limit on processor time, or a container's on memory.
      if (over_time(static_cast<double>(used.ru_utime.tv_sec + used.ru_stime.tv_sec + 1))) {
        return {ProcessEnd::OutOfTime, SIGKILL};
      }
      if (over_memory(static_cast<std::uint64_t>(used.ru_maxrss) * 1024)) {
        return {ProcessEnd::OutOfMemory, SIGKILL};
      }
    }
    return {ProcessEnd::Signalled, WTERMSIG(status)};
  }

 private:
  /// A compiler that seems idle is waiting for a pass that it started since the last search.
  ProcessUsage current_usage(pid_t process) {
    if (members_.empty()) members_ = {process};
    const ProcessUsage usage = usage_of(members_);
    if (!request_.confinement || !request_.confinement->may_spawn) return usage;
    if (usage.busy && looks_ % kLooksInATick != 0) return usage;
    members_ = group_of(process);
    return usage_of(members_);
  }

  bool over_memory(std::uint64_t bytes) const {
    return request_.memory_bytes != 0 && bytes > request_.memory_bytes;
  }
  bool over_time(double seconds) const {
    return request_.cpu_seconds > 0 && seconds > request_.cpu_seconds;
  }
  bool overslept() const {
    return request_.confinement && request_.cpu_seconds > 0 &&
           asleep_.count() > std::min(4 * request_.cpu_seconds, 20.0);
  }

  const ProcessRequest& request_;
  std::uint64_t disk_before_;
  std::vector<pid_t> members_;
  unsigned looks_ = 0;
  std::chrono::duration<double> asleep_{0};
};

}  // namespace

ProcessResult run_process(const ProcessRequest& request) {
  const bool confined = request.confinement.has_value();
  Descriptor input;
  if (confined || !request.inherit_streams || !request.input.empty()) {
    input = sealed_input(request.input);
  }
  CapturedStream out;
  CapturedStream err;
  if (!request.inherit_streams) {
    out.open();
    err.open();
  }
  std::optional<Guest> guest;
  if (confined) guest.emplace(*request.confinement);
  LimitWatch watch(request);
  RunningChild child(start_process(request, {input.get(), out.theirs.get(), err.theirs.get()},
                                   guest ? &*guest : nullptr),
                     confined);
  out.theirs = Descriptor();
  err.theirs = Descriptor();

  std::optional<ProcessResult> cut_short;
  auto next_look = std::chrono::steady_clock::now() + kLookInterval;
  while (!cut_short && !child.has_ended()) {
    std::array<pollfd, 3> events = {{{out.ours.get(), POLLIN, 0},
                                     {err.ours.get(), POLLIN, 0},
                                     {child.exit_descriptor(), POLLIN, 0}}};
    poll(events.data(), events.size(), static_cast<int>(kLookInterval.count()));
    throw_if_interrupted();
    out.read_some(request.output_bytes);
    err.read_some(request.output_bytes);
    if (std::chrono::steady_clock::now() < next_look) continue;
    cut_short = watch.look(child.id());
    next_look = std::chrono::steady_clock::now() + kLookInterval;
  }
  const auto [status, used] = child.finish();
  for (CapturedStream* stream : {&out, &err}) {
    while (stream->read_some(request.output_bytes)) {
    }
    stream->shorten(request.output_bytes);
  }
  ProcessResult result = cut_short.value_or(watch.outcome(status, used));
  result.out = std::move(out.text);
  result.err = std::move(err.text);
  return result;
}

std::optional<fs::path> find_program(const std::string& name) {
  const auto runnable = [](const fs::path& file) {
    std::error_code error;
    return fs::is_regular_file(file, error) && access(file.c_str(), X_OK) == 0;
  };
  if (name.find('/') != std::string::npos) {
    return runnable(name) ? std::optional(fs::absolute(name)) : std::nullopt;
  }
  const char* path = std::getenv("PATH");
  for (const std::string& folder :
       split(path != nullptr ? path : "/usr/local/bin:/usr/bin:/bin", ':')) {
    // A relative entry could name the submission's own folder.
    fs::path file = fs::path(folder) / name;
    if (file.is_absolute() && runnable(file)) return file;
  }
  return std::nullopt;
}

std::vector<std::string> missing_protections() {
  std::vector<std::string> missing;
  if (!has_landlock()) {
    missing.emplace_back(geteuid() == 0
                             ? "this kernel has no Landlock, so a submission can reach the files "
                               "that are open to every user"
                             : "this kernel has no Landlock, so a submission can read and write "
                               "every file that you can");
  }
  if (!has_seccomp()) {
    missing.emplace_back(
        "this kernel has no seccomp, so a submission can use the network, start processes and "
        "send signals");
  }
  if (auto shortcoming = Guest::shortcoming()) missing.push_back(std::move(*shortcoming));
  return missing;
}

}  // namespace heapvet
