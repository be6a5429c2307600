#include "host/preload/native/native.hpp"

#include <cstring>
#include <stdexcept>

#include "allocators/subjects/registry.hpp"
#include "harness/workloads/plain_calls.hpp"

namespace heapvet {
namespace {

std::unique_ptr<Subject> open_subject(const NativeSubject& owner, CountedOs& os) {
  const NativeChoice& choice = owner.choice();
  if (!choice.library.empty()) return open_library(choice.library);
  if (!choice.module.empty()) return open_module(owner, os);
  const Variant* variant = variant_named(choice.variant);
  if (variant == nullptr) throw std::runtime_error("no variant is called " + choice.variant);
  return variant->make(os);
}

}  // namespace

NativeSubject::NativeSubject(const NativeChoice& choice)
    : choice_(choice),
      os_(choice),
      subject_(open_subject(*this, os_)),
      ready_(subject_->init(choice.setup).has_value()) {}

void* NativeSubject::assign(const Call& call, Extent old) {
  const Bytes size = requested_bytes(call);
  if (size > choice_.widest_request) return nullptr;
  if (call.op == Op::Malloc) return subject_->malloc(size);
  if (choice_.operations.contains(call.op)) {
    if (call.op == Op::Calloc) return subject_->calloc(call.extra, call.size);
    if (call.op == Op::Aligned) return subject_->aligned(call.extra, size);
    return subject_->realloc(pointer_to(old.start), size);
  }

  void* payload = subject_->malloc(size);
  if (payload == nullptr) return nullptr;
  if (call.op == Op::Calloc) std::memset(payload, 0, size);
  if (call.op == Op::Realloc) {
    std::memcpy(payload, pointer_to(old.start), std::min(size, old.size));
    subject_->free(pointer_to(old.start));
  }
  return payload;
}

}  // namespace heapvet
