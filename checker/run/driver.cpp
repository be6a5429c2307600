#include "checker/run/driver.hpp"

#include <fstream>
#include <random>

#include "host/protocol/message.hpp"
#include "host/sandbox/process.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

constexpr std::uint64_t kDriverMemory = std::uint64_t{450} << 20U;
constexpr std::uint64_t kLongestAnswer = std::uint64_t{64} << 20U;
/// A long trace is held as JSON, as text and as calls, and may keep many blocks live.
constexpr std::uint64_t kMemoryPerRequestByte = 64;

std::string how_it_died(const ProcessResult& result, std::uint64_t memory) {
  switch (result.end) {
    case ProcessResult::End::OutOfMemory:
      return fmt::format("the allocator touched more than the {} MB of memory that a check allows",
                         memory >> 20U);
    case ProcessResult::End::OutOfTime:
      return "the allocator did not return in the time that a check allows";
    case ProcessResult::End::Signalled:
      return fmt::format("the allocator brought the whole process down ({})",
                         signal_text(result.status));
    case ProcessResult::End::Stopped:
      return "the run was stopped";
    case ProcessResult::End::Exited:
      break;
  }
  return fmt::format("the allocator ended the whole process, with status {}", result.status);
}

/// Reads the SharedState, or the Progress that it starts with.
template <class State>
std::unique_ptr<State> read_shared(const fs::path& file) {
  auto state = std::make_unique<State>();
  std::ifstream(file, std::ios::binary).read(reinterpret_cast<char*>(state.get()), sizeof(State));
  return state;
}

}  // namespace

fs::path module_of(const Build& build) {
  return build.variant.empty() ? build.module : libexec_dir() / "variants.so";
}

AllJobs::Answer run_any_job(const Build& build, AllJobs::Request job, const JobOptions& options) {
  const WorkFolder work;
  const fs::path shared = work.path() / "shared";
  write_file(shared, "");
  fs::resize_file(shared, sizeof(SharedState));
  std::random_device entropy;
  const std::string token = fmt::format("{:x}{:x}{:x}", entropy(), entropy(), entropy());

  ProcessRequest process;
  process.arguments =
      build.i386 ? i386_driver() : std::vector<std::string>{libexec_dir() / "driver"};
  process.folder = work.path();
  process.input = to_message(
      Order{std::move(job), module_of(build), build.variant, build.specification, shared, token});
  process.confinement = Confinement{{module_of(build).parent_path()}, {work.path()}};
  std::ranges::copy(options.writable, std::back_inserter(process.confinement->writable));
  process.cpu_seconds = options.cpu_seconds;
  process.memory_bytes = kDriverMemory + kMemoryPerRequestByte * process.input.size();
  // A variant is trusted, and is searched with its largest chunks.
  if (!build.variant.empty()) process.memory_bytes += 2 * build.specification.os.budget;
  process.output_bytes = kLongestAnswer;
  if (options.tick) process.tick = [&] { return options.tick(*read_shared<Progress>(shared)); };
  const ProcessResult result = run_process(process);

  if (const auto at = result.err.rfind(kFailedAssertion); !result.ok() && at != std::string::npos) {
    throw std::logic_error("in the driver: " + result.err.substr(at));
  }
  if (const auto at = result.err.rfind(kNotSimulated); !result.ok() && at != std::string::npos) {
    throw UserError(
        "the allocator {}, which heapvet does not simulate. That is a limit of heapvet, and no "
        "fault of the allocator",
        result.err.substr(at + kNotSimulated.size()));
  }
  std::optional<Reply> reply = from_message<Reply>(result.out);
  if (!result.ok() || !reply || reply->token != token) {
    throw DriverDied(how_it_died(result, process.memory_bytes),
                     read_shared<SharedState>(shared)->journal.trace(),
                     result.end == ProcessResult::End::OutOfMemory);
  }
  if (reply->answer) return std::move(*reply->answer);
  if (reply->loaded) throw std::runtime_error("in the driver: " + reply->error);
  throw UserError("the submission cannot be loaded: " + reply->error);
}

ReplayJob::Answer play_all(const Build& build, const std::vector<Trace>& traces) {
  JobOptions options;
  for (const Trace& trace : traces)
    options.cpu_seconds += static_cast<double>(trace.calls.size()) / 1000;
  try {
    return run_job(build, ReplayJob{traces}, options);
  } catch (const DriverDied& death) {
    if (death.out_of_memory) throw;
    ReplayJob::Answer result;
    if (traces.size() == 1) {
      const std::size_t calls = traces[0].calls.size();
      Finding crash{{&contract::kCrash, death.what()}};
      crash.call = std::max<std::size_t>(calls, 1) - 1;
      result.plays.push_back({{crash}, calls, 0, true});
      return result;
    }
    for (const Trace& trace : traces) result.plays.push_back(play_all(build, {trace}).plays[0]);
    return result;
  }
}

}  // namespace heapvet
