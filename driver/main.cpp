// The driver: loads one subject, runs one job on it, and answers. The request comes on stdin.

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <map>
#include <nlohmann/json.hpp>

#include "driver/job.hpp"
#include "driver/protocol.hpp"
#include "driver/submission.hpp"
#include "driver/watch/watch.hpp"
#include "harness/guard/guard.hpp"
#include "harness/guard/journal.hpp"
#include "harness/search/probes.hpp"
#include "variants/registry.hpp"

namespace heapvet {
namespace {

using nlohmann::json;

constexpr unsigned kStalledSeconds = 2;
Loaded* present_subject = nullptr;

std::map<std::string_view, JobRegistration::Job>& registered_jobs() {
  static std::map<std::string_view, JobRegistration::Job> jobs;
  return jobs;
}

void open_journal(const std::string& path) {
  const int file = open(path.c_str(), O_RDWR);
  if (file < 0) throw std::runtime_error("cannot open the journal " + path);
  // Given no address, qemu would first ask for shared anonymous memory, which the sandbox refuses.
  void* const room = mmap(nullptr, sizeof(Journal), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  void* const mapped =
      mmap(room, sizeof(Journal), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED, file, 0);
  close(file);
  if (mapped == MAP_FAILED) throw std::runtime_error("cannot map the journal " + path);
  Runner::journal = static_cast<Journal*>(mapped);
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
json leave_out_stubs(Subject& subject, SimulatedOs& os, Specification& specification) {
  Runner runner(subject, os, specification);
  Loaded loaded{subject, os, runner};
  present_subject = &loaded;
  json names = json::array();
  for (const Op op : stubbed_operations(runner)) {
    specification.operations.erase(op);
    names.push_back(name_of(op));
  }
  present_subject = nullptr;
  return names;
}

json serve(const json& order) {
  open_journal(order.at("journal"));
  Specification specification = unpack_specification(order.at("specification"));
  SimulatedOs os(specification.os);
  const Module module(order.at("module"));
  const std::unique_ptr<Subject> subject = make_subject(module, order.at("variant"), os);
  watch.start(module, os);
  catch_crashes(kStalledSeconds);

  const json stubs = leave_out_stubs(*subject, os, specification);
  Runner runner(*subject, os, specification);
  Loaded loaded{*subject, os, runner};
  present_subject = &loaded;
  json answer =
      registered_jobs().at(order.at("job").get<std::string>())(loaded, order.at("request"));
  present_subject = nullptr;
  if (answer.is_object()) {
    answer["stubs"] = stubs;
    answer["tiers"] = watch.tiers;
  }
  return answer;
}

}  // namespace

JobRegistration::JobRegistration(std::string_view name, Job job) noexcept {
  registered_jobs()[name] = job;
}

Loaded& loaded_subject() { return *present_subject; }
std::uint64_t steps_taken() { return meter.steps_in_calls; }

}  // namespace heapvet

int main(int count, char** /*arguments*/) try {
  using heapvet::json;
  if (count > 1) return 0;  // The command only wants to know whether this program can run here.
  const json order = json::parse(stdin);
  close(STDIN_FILENO);
  // The answer has a channel of its own, and carries a token that the submission was never given.
  FILE* const channel = fdopen(dup(STDOUT_FILENO), "w");
  dup2(STDERR_FILENO, STDOUT_FILENO);

  json reply;
  try {
    reply["answer"] = heapvet::serve(order);
  } catch (const std::exception& error) {
    reply["error"] = error.what();
    reply["loaded"] = heapvet::watch.module != nullptr;
  }
  reply["token"] = order.at("token");
  fmt::print(channel, "{}", heapvet::packed_text(reply));
  std::fflush(channel);
  _exit(0);  // Nothing that the submission registered may run.
} catch (...) {
  return 1;
}
