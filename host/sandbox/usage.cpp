#include "host/sandbox/usage.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <sstream>

#include "host/sandbox/descriptor.hpp"

namespace heapvet {
namespace {

/// Empty once the process has gone.
std::string proc_text(const fs::path& file) {
  const Descriptor in(open(file.c_str(), O_RDONLY | O_CLOEXEC));
  std::array<char, 8192> text;
  const ssize_t size = read(in.get(), text.data(), text.size());
  return {text.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
}

/// What follows a key in a `status` file.
const char* status_value(const std::string& status, std::string_view key) {
  const std::size_t at = status.find(key);
  return at == std::string::npos ? "" : status.c_str() + at + key.size();
}

double cpu_seconds_in(const std::string& stat) {
  constexpr int kFirstAfterName = 3;
  constexpr int kUserTime = 14;
  constexpr int kChildrenSystemTime = 17;
  std::istringstream fields(stat.substr(stat.rfind(')') + 1));
  double ticks = 0;
  std::string field;
  for (int number = kFirstAfterName; number <= kChildrenSystemTime && fields >> field; ++number) {
    if (number >= kUserTime) ticks += std::strtod(field.c_str(), nullptr);
  }
  return ticks / static_cast<double>(sysconf(_SC_CLK_TCK));
}

void add_usage_of(const fs::path& process, ProcessUsage& usage) {
  usage.cpu_seconds += cpu_seconds_in(proc_text(process / "stat"));
  // Every thread is asked, as the first shows no memory once it has exited.
  std::uint64_t most_kib = 0;
  std::error_code error;
  for (fs::directory_iterator at(process / "task", error), end; at != end; at.increment(error)) {
    const std::string status = proc_text(at->path() / "status");
    std::uint64_t kib = 0;
    for (const char* key : {"\nVmRSS:", "\nVmSwap:", "\nVmPTE:"}) {
      kib += std::strtoull(status_value(status, key), nullptr, 10);
    }
    most_kib = std::max(most_kib, kib);
    const char state = *status_value(status, "\nState:\t");
    usage.busy = usage.busy || state == 'R' || state == 'D';
    ++usage.threads;
  }
  usage.memory_bytes += most_kib * 1024;
}

}  // namespace

ProcessUsage usage_of(const std::vector<pid_t>& processes) {
  ProcessUsage usage;
  for (const pid_t process : processes) add_usage_of("/proc/" + std::to_string(process), usage);
  return usage;
}

std::vector<pid_t> group_of(pid_t leader) {
  std::vector<pid_t> group = {leader};
  std::error_code error;
  for (fs::directory_iterator at("/proc", error), end; at != end; at.increment(error)) {
    const auto id = static_cast<pid_t>(std::strtol(at->path().filename().c_str(), nullptr, 10));
    if (id > 0 && id != leader && getpgid(id) == leader) group.push_back(id);
  }
  return group;
}

std::uint64_t disk_bytes_under(const std::vector<fs::path>& paths) {
  constexpr std::int64_t kBlock = 4096;
  std::int64_t total = 0;
  for (const fs::path& top : paths) {
    std::error_code error;
    for (fs::recursive_directory_iterator at(top, error), end; at != end; at.increment(error)) {
      struct stat status = {};
      lstat(at->path().c_str(), &status);
      total += std::max<std::int64_t>(status.st_blocks * 512, kBlock);
    }
  }
  return static_cast<std::uint64_t>(total);
}

}  // namespace heapvet
