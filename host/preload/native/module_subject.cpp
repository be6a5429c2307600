// A submission's optimised module, as a subject.

#include <dlfcn.h>
#include <fmt/core.h>
#include "host/module/host.hpp"
#include "host/module/module.hpp"
#include "host/preload/native/native.hpp"

namespace heapvet {
namespace {

/// Where the file that holds this address was loaded, or null.
void* load_address_of(Address address) {
  Dl_info file = {};
  return dladdr(pointer_to(address), &file) != 0 ? file.dli_fbase : nullptr;
}

/// Serves an optimised module from the real OS. A fatal mistake ends the process.
class NativeHost final : public ModuleHost {
 public:
  NativeHost(const NativeSubject& owner, CountedOs& os, const Module& module)
      : owner_(owner), os_(os), module_(module), break_start_(os.move_break(0)) {
    current = this;
  }

  MemorySource& os() override { return os_; }
  void* break_start() override { return break_start_; }
  void unmap(void* start, std::size_t bytes) override {
    // Anything else would be our own memory, or the program's.
    const Extent asked{address_of(start), bytes};
    if (os_.granted(asked)) return os_.unmap(start, bytes);
    for (const Extent& grant : os_.grants()) {
      const Address from = std::max(grant.start, asked.start);
      const Address to = std::min(grant.end(), asked.end());
      if (from < to) os_.unmap(pointer_to(from), to - from);
    }
  }
  Address reserve(Extent pages) override { return os_.reserve(pages); }
  bool commit(Extent pages) override { return os_.commit(pages); }
  void release(Extent pages) override { os_.release(pages); }
  std::optional<Bytes> borrowed_size(const void* start) override {
    return os_.borrowed_size(start);
  }
  bool readable(Extent bytes) override {
    return os_.granted(bytes) ||
           load_address_of(bytes.start) == load_address_of(module_.code().start);
  }
  void exit(int status) override {
    give_up(fmt::format("exit: the allocator called exit({})", status));
  }
  void report(const char* rule, std::string_view message) override {
    const Rule* broken = rule_named(rule);
    if (broken == nullptr || broken->fatal) give_up(fmt::format("{}: {}", rule, message));
  }
  std::vector<Extent> grants() override { return os_.grants(); }
  std::vector<Extent> payloads() override { return owner_.live_payloads(); }

 private:
  const NativeSubject& owner_;
  CountedOs& os_;
  const Module& module_;
  void* break_start_;
};

}  // namespace

std::unique_ptr<Subject> open_module(const NativeSubject& owner, CountedOs& os) {
  static const Module module(owner.choice().module);
  static NativeHost host(owner, os, module);
  module.restart();
  return make_submission(module);
}

}  // namespace heapvet
