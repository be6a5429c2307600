#include "bench/program/launch.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <csignal>
#include <cstring>
#include <fstream>

#include "base/error.hpp"
#include "base/stopwatch.hpp"
#include "host/sandbox/process.hpp"

namespace heapvet {
namespace {

/// LD_PRELOAD is split at spaces and colons, and has no way to quote them.
std::string preloadable(const fs::path& library, const fs::path& folder) {
  const auto is_plain = [](const fs::path& file) {
    return file.string().find_first_of(" :") == std::string::npos;
  };
  if (is_plain(library)) return library;
  const fs::path link = folder / library.filename();
  if (!is_plain(link)) {
    throw UserError("{} cannot be preloaded: set TMPDIR to a path with no space or colon",
                    library.string());
  }
  fs::create_symlink(library, link);
  return link;
}

double children_cpu_seconds() {
  rusage usage = {};
  getrusage(RUSAGE_CHILDREN, &usage);
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

/// Ctrl-C is the program's to handle; we stay to report. A handler, unlike SIG_IGN, ends at exec.
ProcessResult run_in_foreground(const ProcessRequest& request) {
  std::vector<std::pair<int, sighandler_t>> before;
  for (const int signal : {SIGINT, SIGQUIT}) {
    before.emplace_back(signal, std::signal(signal, [](int /*signal*/) {}));
    if (before.back().second == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  ProcessResult result = run_process(request);
  for (const auto& [signal, handler] : before) std::signal(signal, handler);
  return result;
}

std::vector<ProcessJournal> journals_in(const fs::path& folder) {
  std::vector<ProcessJournal> journals;
  for (const fs::path& entry : entries_of(folder)) {
    if (entry.extension() != kJournalExtension) continue;
    ProcessJournal journal{entry};
    std::ifstream file(journal.file, std::ios::binary);
    if (file.read(reinterpret_cast<char*>(&journal.header), sizeof journal.header)) {
      journals.push_back(journal);
    }
  }

  return journals;
}

}  // namespace

std::string ProcessJournal::program() const {
  return {header.program.data(), strnlen(header.program.data(), header.program.size())};
}

std::string ProcessJournal::failure() const {
  return {header.failure.data(), strnlen(header.failure.data(), header.failure.size())};
}

Launched launch_preloaded(const std::vector<std::string>& program, const ShimRequest& request,
                          const fs::path& also_preloaded, const WorkFolder& folder) {
  if (program.empty()) throw UserError("name a program after --, as in: -- ls -lR");
  write_file(folder.path() / kShimRequestFile, to_message(request));
  std::string preload = preloadable(libexec_dir() / "preload.so", folder.path());
  if (!also_preloaded.empty()) preload += ':' + preloadable(also_preloaded, folder.path());
  if (const char* inherited = std::getenv("LD_PRELOAD")) preload += fmt::format(":{}", inherited);

  const double cpu_before = children_cpu_seconds();
  const Stopwatch clock;
  const ProcessResult result = run_in_foreground(
      {.arguments = program,
       .environment = {"LD_PRELOAD=" + preload,
                       fmt::format("{}={}", kShimFolderVariable, folder.path().string())},
       .inherit_streams = true});

  const bool exited = result.end == ProcessResult::End::Exited;
  Launched launched{.status = exited ? result.status : 128 + result.status,
                    .signal = exited ? 0 : result.status,
                    .seconds = clock.seconds(),
                    .cpu_seconds = children_cpu_seconds() - cpu_before,
                    .journals = journals_in(folder.path())};
  if (!launched.journals.empty()) return launched;
  if (!exited) {
    throw UserError("{} was killed ({}) before the allocator had started", program[0],
                    signal_text(result.status));
  }
  throw UserError("{} did not load the allocator; a static, set-user-ID or 32-bit program cannot",
                  program[0]);
}

}  // namespace heapvet
