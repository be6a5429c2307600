// The driver: loads one subject, runs one job on it, and answers. The request comes on stdin.

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include "allocators/subjects/registry.hpp"
#include "harness/guard/guard.hpp"
#include "harness/search/probes.hpp"
#include "host/driver/jobs/jobs.hpp"
#include "host/driver/watch/watch.hpp"
#include "host/driver/watch/watching_host.hpp"
#include "host/module/module.hpp"
#include "host/protocol/jobs.hpp"
#include "host/protocol/message.hpp"

namespace heapvet {
namespace {

constexpr unsigned kStalledSeconds = 2;
SharedState& map_shared_state(const std::string& path) {
  const int file = open(path.c_str(), O_RDWR);
  if (file < 0) throw std::runtime_error("cannot open " + path);
  // Given no address, qemu would first ask for shared anonymous memory, which the sandbox refuses.
  void* const room =
      mmap(nullptr, sizeof(SharedState), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  void* const mapped =
      mmap(room, sizeof(SharedState), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED, file, 0);
  close(file);
  if (mapped == MAP_FAILED) throw std::runtime_error("cannot map " + path);
  return *static_cast<SharedState*>(mapped);
}

std::unique_ptr<Subject> make_subject(const Module& module, const std::string& variant,
                                      SimulatedOs& os) {
  if (!variant.empty()) {
    return module.symbol<decltype(heapvet_variant)>("heapvet_variant")(variant.c_str())->make(os);
  }
  os.statics() = OwnershipMap(module.variables());
  os.statics().assign(module.variables(), Owner::Allocator);
  return make_submission(module);
}

/// A function that the student has not written is not tried. Returns their names.
std::vector<std::string> leave_out_stubs(Subject& subject, SimulatedOs& os, WatchingHost& host,
                                         Specification& specification) {
  Runner runner(subject, os, specification);
  host.runner = &runner;
  std::vector<std::string> names;
  for (const Op op : stubbed_operations(runner)) {
    specification.operations.erase(op);
    names.emplace_back(name_of(op));
  }
  host.runner = nullptr;
  return names;
}

AllJobs::Answer serve(Order order) {
  SharedState& shared = map_shared_state(order.shared_file);
  Runner::journal = &shared.journal;
  SimulatedOs os(order.specification.os);
  WatchingHost host(os);
  const Module module(order.module);
  const std::unique_ptr<Subject> subject = make_subject(module, order.variant, os);
  watch.start(module, os);
  catch_crashes(kStalledSeconds);
  const std::vector<std::string> stubs = leave_out_stubs(*subject, os, host, order.specification);

  Runner runner(*subject, os, order.specification);
  host.runner = &runner;
  Loaded loaded{*subject, os, runner, shared.progress, watch};
  AllJobs::Answer answer =
      std::visit([&](const auto& job) { return AllJobs::Answer(perform(loaded, job)); }, order.job);
  if (auto* searched = std::get_if<SearchJob::Answer>(&answer)) {
    searched->stubs = stubs;
    searched->tiers = host.tiers;
  }
  return answer;
}

}  // namespace
}  // namespace heapvet

int main(int count, char** /*arguments*/) try {
  using namespace heapvet;
  if (count > 1) return 0;  // The command only wants to know whether this program can run here.
  Order order = read_message<Order>().value();
  close(STDIN_FILENO);
  // The reply has a channel of its own. What a submission prints goes to the error stream.
  const int channel = dup(STDOUT_FILENO);
  dup2(STDERR_FILENO, STDOUT_FILENO);

  Reply reply{.token = order.token};
  try {
    reply.answer = serve(std::move(order));
  } catch (const std::exception& error) {
    reply.error = error.what();
    reply.loaded = watch.module != nullptr;
  }
  dprintf(channel, "%s", to_message(reply).c_str());
  _exit(0);  // Nothing that the submission registered may run.
} catch (...) {
  return 1;
}
