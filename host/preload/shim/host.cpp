#include "host/preload/shim/host.hpp"

#include <sys/resource.h>

#include "harness/workloads/plain_calls.hpp"

namespace heapvet {

Host::Host(const ShimRequest& request, std::string folder)
    : native_(for_real_programs(request.subject)),
      fitting_(fit(native_)),
      folder_(std::move(folder)),
      record_(request.record) {
  if (!native_.ready()) give_up("init-failed: the allocator's init failed");
  journal_.emplace(folder_);
  if (request.check) auditor_.emplace(native_, request.check_every);
}

void* Host::allocate(const Call& call) {
  Call served = call;
  if (requested_bytes(call) == 0) {  // Programs take NULL for exhaustion even then.
    served.size = 1;
    if (call.op == Op::Calloc) served.extra = 1;
  }
  void* payload = fitting_->allocate(served);
  if (payload == nullptr) {
    ++counts().refusals;
    return nullptr;
  }
  add_live(payload);
  ++counts().allocations;
  note(call, payload, nullptr);
  return payload;
}

void* Host::resize(void* payload, std::size_t size) {
  remove_live(payload);
  void* moved = fitting_->resize(payload, size);
  add_live(moved != nullptr ? moved : payload);
  if (moved == nullptr) {
    ++counts().refusals;
    return nullptr;
  }
  ++counts().reallocations;
  note({.op = Op::Realloc, .size = size}, moved, payload);
  return moved;
}

void Host::release(void* payload) {
  native_.subject().free(remove_live(payload));
  ++counts().frees;
  note({.op = Op::Free}, nullptr, payload);
}

std::size_t Host::size_of(void* payload) const {
  return fitting_->block_of(payload).end() - address_of(payload);
}

void Host::start_journal() {
  journal_.emplace(folder_);
  inherited_os_calls_ = native_.os().calls();
}

void Host::at_exit() {
  note_resident();
  if (auditor_ && auditor_->check_heap_now()) ++counts().heap_checks;
}

void Host::add_live(void* payload) {
  const Extent block = fitting_->block_of(payload);
  if (auditor_) auditor_->add(block);
  live_ += block.end() - address_of(payload);
}

void* Host::remove_live(void* payload) {
  const Extent block = fitting_->block_of(payload);
  if (auditor_) auditor_->remove(block.start);
  live_ -= block.end() - address_of(payload);
  return pointer_to(block.start);
}

void Host::note(const Call& call, const void* result, const void* argument) {
  JournalHeader& header = counts();
  header.peak_live = std::max(header.peak_live, live_);
  header.peak_heap = native_.os().peak();
  header.os_calls = native_.os().calls() - inherited_os_calls_;
  if (record_) {
    journal_->append({address_of(result), address_of(argument), call.size, call.extra,
                      static_cast<Bytes>(call.op)});
  }
  if (auditor_ && auditor_->after_call()) ++header.heap_checks;
  // Now and then as well as at exit, which a program may skip.
  if (calls_++ % 8192 == 0) note_resident();
}

void Host::note_resident() {
  rusage usage = {};
  getrusage(RUSAGE_SELF, &usage);
  counts().peak_resident = static_cast<Bytes>(usage.ru_maxrss) * 1024;
}

}  // namespace heapvet
