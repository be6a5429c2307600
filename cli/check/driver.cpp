#include "cli/check/driver.hpp"

#include <fmt/core.h>

#include <cstring>
#include <nlohmann/json.hpp>
#include <random>

#include "cli/sandbox/process.hpp"
#include "driver/protocol.hpp"
#include "harness/guard/journal.hpp"

namespace heapvet {
namespace {

constexpr std::uint64_t kDriverMemory = std::uint64_t{450} << 20U;
constexpr std::uint64_t kLongestAnswer = std::uint64_t{64} << 20U;
/// A long trace is held as JSON, as text and as calls, and may keep many blocks live.
constexpr std::uint64_t kMemoryPerRequestByte = 64;

std::vector<std::string> find_i386_driver() {
  const std::string driver = libexec_dir() / "driver-i386";
  if (!fs::exists(driver)) {
    throw UserError(
        "this file may be right only as 32-bit code, and this heapvet was built without its 32-bit "
        "driver: install the package g++-multilib and build heapvet again");
  }
  const auto works = [](std::vector<std::string> words) {
    words.emplace_back("--probe");
    try {
      return run_process({.arguments = words}).ok();
    } catch (const UserError&) {
      return false;
    }
  };
  if (works({driver})) return {driver};
  for (const char* emulator : {"qemu-i386", "qemu-i386-static"}) {
    if (works({emulator, driver})) return {emulator, driver};
  }
  throw UserError(
      "this file may be right only as 32-bit code, which this machine cannot run: install the "
      "packages qemu-user and g++-multilib");
}

std::string how_it_died(const ProcessResult& result, std::uint64_t memory) {
  switch (result.end) {
    case ProcessResult::End::OutOfMemory:
      return fmt::format("the allocator touched more than the {} MB of memory that a check allows",
                         memory >> 20U);
    case ProcessResult::End::OutOfTime:
      return "the allocator did not return in the time that a check allows";
    case ProcessResult::End::Signalled:
      return fmt::format("the allocator brought the whole process down ({})",
                         strsignal(result.status));
    case ProcessResult::End::Stopped:
      return "the run was stopped";
    case ProcessResult::End::Exited:
      break;
  }
  return fmt::format("the allocator ended the whole process, with status {}", result.status);
}

Trace trace_in_journal(const fs::path& file) {
  const std::string bytes = read_file(file, std::uint64_t{1} << 30U);
  const auto journal = std::make_unique<Journal>();
  std::memcpy(static_cast<void*>(journal.get()), bytes.data(),
              std::min(bytes.size(), sizeof(Journal)));
  return journal->trace();
}

}  // namespace

const std::vector<std::string>& i386_driver() {
  static const std::vector<std::string> words = find_i386_driver();
  return words;
}

fs::path module_of(const Build& build) {
  return build.variant.empty() ? build.module : libexec_dir() / "variants.so";
}

nlohmann::json run_job(const Build& build, const std::string& job, const nlohmann::json& request,
                       const JobOptions& options) {
  const WorkFolder work;
  const fs::path journal = work.path() / "journal";
  write_file(journal, "");
  fs::resize_file(journal, sizeof(Journal));
  std::random_device entropy;
  const std::string token = fmt::format("{:x}{:x}{:x}", entropy(), entropy(), entropy());

  ProcessRequest process;
  process.arguments =
      build.i386 ? i386_driver() : std::vector<std::string>{libexec_dir() / "driver"};
  process.folder = work.path();
  process.input = packed_text({{"job", job},
                               {"request", request},
                               {"module", module_of(build).string()},
                               {"variant", build.variant},
                               {"specification", pack(build.specification)},
                               {"journal", journal.string()},
                               {"token", token}});
  process.confinement = Confinement{{module_of(build).parent_path()}, {work.path()}};
  std::ranges::copy(options.writable, std::back_inserter(process.confinement->writable));
  process.cpu_seconds = options.cpu_seconds;
  process.memory_bytes = kDriverMemory + kMemoryPerRequestByte * process.input.size();
  // A variant is trusted, and is searched with its largest chunks.
  if (!build.variant.empty()) process.memory_bytes += 2 * build.specification.os.budget;
  process.output_bytes = kLongestAnswer;
  process.tick = options.tick;
  const ProcessResult result = run_process(process);

  nlohmann::json reply = nlohmann::json::parse(result.out, nullptr, false);
  if (!result.ok() || !reply.is_object() || reply["token"] != token) {
    throw DriverDied(how_it_died(result, process.memory_bytes), trace_in_journal(journal),
                     result.end == ProcessResult::End::OutOfMemory);
  }
  if (!reply.contains("error")) return std::move(reply["answer"]);
  const auto error = reply["error"].get<std::string>();
  if (reply["loaded"] == true) throw std::runtime_error("in the driver: " + error);
  throw UserError("the submission cannot be loaded: " + error);
}

}  // namespace heapvet
