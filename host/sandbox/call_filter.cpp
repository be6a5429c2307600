#include "host/sandbox/call_filter.hpp"

#include <fcntl.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include <array>
#include <cerrno>
#include <memory>
#include <random>
#include <stdexcept>

#include "base/lists.hpp"
#include "host/sandbox/descriptor.hpp"

namespace heapvet {
namespace {

// Absent on purpose: sockets, links, changes of mode or owner, shared memory, io_uring, ptrace,
// and leaving the process group.
constexpr const char* kHarmlessCalls =
    "read readv pread64 write writev pwrite64 lseek _llseek close close_range dup dup2 dup3 pipe "
    "pipe2 poll ppoll select _newselect pselect6 eventfd2 ftruncate ftruncate64 fsync fdatasync "
    "stat stat64 lstat lstat64 fstat fstat64 newfstatat fstatat64 statx statfs statfs64 fstatfs "
    "fstatfs64 access faccessat faccessat2 readlink readlinkat getdents getdents64 getcwd chdir "
    "fchdir umask mkdir mkdirat rmdir unlink unlinkat rename renameat renameat2 "
    "brk munmap mremap mprotect madvise mincore msync membarrier "
    "rt_sigaction rt_sigprocmask rt_sigreturn sigreturn rt_sigsuspend rt_sigpending "
    "rt_sigtimedwait sigaltstack pause alarm setitimer getitimer timer_create timer_settime "
    "timer_settime64 timer_gettime timer_gettime64 timer_getoverrun timer_delete "
    "time times gettimeofday clock_gettime clock_gettime64 clock_getres clock_getres_time64 "
    "nanosleep clock_nanosleep clock_nanosleep_time64 restart_syscall "
    "futex futex_time64 set_robust_list set_tid_address set_thread_area arch_prctl rseq "
    "sched_yield sched_getaffinity getcpu getpid getppid gettid getpgrp getuid getuid32 geteuid "
    "geteuid32 getgid getgid32 getegid getegid32 getrlimit ugetrlimit setrlimit getrusage "
    "getrandom sysinfo uname wait4 waitid exit exit_group";

constexpr std::uint64_t kNamespaceFlags = CLONE_NEWNS | CLONE_NEWCGROUP | CLONE_NEWUTS |
                                          CLONE_NEWIPC | CLONE_NEWUSER | CLONE_NEWPID |
                                          CLONE_NEWNET;

/// Stands for the process's own id, which is known only after the fork.
constexpr std::uint32_t kOwnIdMark = 0x7E57'1D00;

/// An unused argument of the one execve that starts the program. A filter cannot be read back,
/// so the program cannot repeat it.
std::uint64_t exec_password() {
  static const std::uint64_t password = [] {
    std::random_device random;
    return (std::uint64_t{random()} << 32U | random()) | 0x8000'0000'8000'0000U;
  }();
  return password;
}

/// A seccomp filter for one architecture. A system call that is not allowed fails with ENOSYS, so
/// that libc falls back as it would on an older kernel.
class AllowList {
 public:
  explicit AllowList(std::uint32_t architecture) {
    if (architecture == seccomp_arch_native()) return;
    seccomp_arch_add(get(), architecture);
    seccomp_arch_remove(get(), SCMP_ARCH_NATIVE);
  }

  void allow_each(const char* names) const {
    for (const std::string& name : split(names, ' ')) add(name.c_str(), 0, {});
  }
  void allow_masked(const char* name, unsigned argument, std::uint64_t mask,
                    std::uint64_t value) const {
    add(name, 1, {argument, SCMP_CMP_MASKED_EQ, mask, value});
  }
  void allow_values(const char* name, unsigned argument,
                    std::initializer_list<std::uint64_t> values) const {
    for (const std::uint64_t value : values) add(name, 1, {argument, SCMP_CMP_EQ, value, 0});
  }
  void absorb(AllowList other) const {
    if (seccomp_merge(get(), other.context_.release()) != 0) {
      throw std::logic_error("cannot merge seccomp filters");
    }
  }
  scmp_filter_ctx get() const { return context_.get(); }

 private:
  // A name that this architecture lacks is refused by libseccomp, and so stays forbidden.
  void add(const char* name, unsigned count, scmp_arg_cmp condition) const {
    seccomp_rule_add_array(get(), SCMP_ACT_ALLOW, seccomp_syscall_resolve_name(name), count,
                           &condition);
  }

  std::unique_ptr<void, void (*)(void*)> context_{seccomp_init(SCMP_ACT_ERRNO(ENOSYS)),
                                                  seccomp_release};
};

AllowList allowed_calls(std::uint32_t architecture, bool may_spawn) {
  AllowList list(architecture);
  list.allow_each(kHarmlessCalls);
  // Early Landlock lets O_RDONLY | O_TRUNC empty a file that may only be read.
  for (const auto& [name, flags] : {std::pair{"open", 1U}, std::pair{"openat", 2U}}) {
    list.allow_masked(name, flags, O_TRUNC, 0);
    list.allow_masked(name, flags, O_ACCMODE, O_WRONLY);
    list.allow_masked(name, flags, O_ACCMODE, O_RDWR);
  }
  // Shared anonymous pages can be held without counting as resident.
  const char* map = architecture == SCMP_ARCH_X86 ? "mmap2" : "mmap";
  list.allow_masked(map, 3, MAP_SHARED, 0);
  list.allow_masked(map, 3, MAP_ANONYMOUS, 0);
  for (const char* name : {"fcntl", "fcntl64"}) {
    list.allow_values(name, 1, {F_DUPFD, F_DUPFD_CLOEXEC, F_GETFD, F_SETFD, F_GETFL, F_SETFL});
  }
  list.allow_values("ioctl", 1, {TCGETS, TIOCGWINSZ, FIONREAD});
  list.allow_values("prctl", 0, {PR_SET_NAME, PR_GET_NAME, PR_SET_NO_NEW_PRIVS, PR_SET_SECCOMP});
  list.allow_values("prlimit64", 0, {0});
  for (const char* name : {"kill", "tgkill", "rt_sigqueueinfo", "rt_tgsigqueueinfo"}) {
    list.allow_values(name, 0, {kOwnIdMark});
  }
  if (may_spawn) {
    list.allow_each("fork vfork execve");
    list.allow_masked("clone", 0, kNamespaceFlags | CLONE_PARENT, 0);
  } else {
    list.allow_masked("clone", 0, kNamespaceFlags | CLONE_THREAD, CLONE_THREAD);
    if (architecture == seccomp_arch_native()) list.allow_values("execve", 3, {exec_password()});
  }
  return list;
}

std::vector<sock_filter> compile_call_filter(bool may_spawn) {
  const AllowList list = allowed_calls(seccomp_arch_native(), may_spawn);
  if (seccomp_arch_native() == SCMP_ARCH_X86_64 && !may_spawn) {
    list.absorb(allowed_calls(SCMP_ARCH_X86, may_spawn));
  }
  const Descriptor file(memfd_create("filter", MFD_CLOEXEC));
  std::vector<sock_filter> code(BPF_MAXINSNS);
  const ssize_t size = seccomp_export_bpf(list.get(), file.get()) == 0
                           ? pread(file.get(), code.data(), code.size() * sizeof(sock_filter), 0)
                           : 0;
  if (size <= 0) throw std::runtime_error("cannot compile the seccomp filter");
  code.resize(static_cast<std::size_t>(size) / sizeof(sock_filter));
  return code;
}

}  // namespace

bool has_seccomp() {
  // A kernel with filters gets as far as the null pointer.
  static const bool present =
      prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, nullptr, 0, 0) != 0 && errno == EFAULT;
  return present;
}

CallFilter::CallFilter(bool may_spawn) {
  if (!has_seccomp()) return;
  static const std::array compiled = {compile_call_filter(false), compile_call_filter(true)};
  code_ = compiled.at(may_spawn ? 1 : 0);
}

void CallFilter::execute(const char* program, char* const* arguments,
                         char* const* environment) noexcept {
  if (code_.empty()) {
    execve(program, arguments, environment);
    return;
  }
  for (sock_filter& instruction : code_) {
    if (instruction.k == kOwnIdMark) instruction.k = static_cast<std::uint32_t>(getpid());
  }
  const sock_fprog filter = {static_cast<unsigned short>(code_.size()), code_.data()};
  if (prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter, 0, 0) != 0) return;
  syscall(SYS_execve, program, arguments, environment, exec_password());
}

}  // namespace heapvet
