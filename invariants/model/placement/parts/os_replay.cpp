#include "invariants/model/placement/parts/os_replay.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace heapvet {
namespace {

Bytes replayed_pages(std::int64_t bytes) { return (static_cast<Bytes>(bytes) + 4095) / 4096; }

bool asks_for_memory(const OsCall& call) {
  return call.kind != OsCall::Kind::Unmap && call.kind != OsCall::Kind::GiveBack && call.bytes > 0;
}

std::string os_call_in_words(const OsCall& call) {
  switch (call.kind) {
    case OsCall::Kind::MoveBreak:
      return fmt::format("moves the break by {} bytes", call.bytes);
    case OsCall::Kind::Map:
      return fmt::format("maps {} bytes", call.bytes);
    case OsCall::Kind::Unmap:
      return fmt::format("unmaps {} bytes", call.bytes);
    case OsCall::Kind::Borrow:
      return fmt::format("takes {} bytes from libc", call.bytes);
    case OsCall::Kind::GiveBack:
      break;
  }
  return "gives a block back to libc";
}

std::string os_calls_in_words(std::span<const OsCall> calls) {
  constexpr std::size_t kMostShown = 3;
  if (calls.empty()) return "does not call the OS";
  std::string words;
  for (const OsCall& call : calls.first(std::min(calls.size(), kMostShown))) {
    words += (words.empty() ? "" : ", then ") + os_call_in_words(call);
  }
  if (calls.size() > kMostShown) words += fmt::format(" ({} calls in all)", calls.size());
  return words;
}

}  // namespace

void OsReplay::begin(std::span<const OsCall> made) {
  made_ = made;
  expected_.clear();
  diverged_ = false;
}

const OsCall* OsReplay::next(OsCall::Kind kind) const {
  if (diverged_ || expected_.size() >= made_.size()) return nullptr;
  const OsCall& call = made_[expected_.size()];
  return call.kind == kind ? &call : nullptr;
}

Address OsReplay::ask(OsCall::Kind kind, Bytes bytes) {
  const OsCall* made = next(kind);
  expected_.push_back({kind, static_cast<std::int64_t>(bytes), 0});
  diverged_ = made == nullptr || made->bytes != expected_.back().bytes;
  return diverged_ ? 0 : made->address;
}

void OsReplay::give(OsCall::Kind kind, Extent memory) {
  const OsCall* made = next(kind);
  expected_.push_back({kind, static_cast<std::int64_t>(memory.size), memory.start});
  diverged_ = made == nullptr || made->address != memory.start ||
              (kind == OsCall::Kind::Unmap &&
               replayed_pages(made->bytes) != replayed_pages(expected_.back().bytes));
}

void OsReplay::accept_rest() {
  expected_.assign(made_.begin(), made_.end());
  diverged_ = false;
}

bool OsReplay::reference_asked() const { return std::ranges::any_of(expected_, asks_for_memory); }

bool OsReplay::subject_asked() const { return std::ranges::any_of(made_, asks_for_memory); }

std::string OsReplay::comparison() const {
  const std::string expected = os_calls_in_words(expected_);
  const std::string made = os_calls_in_words(made_);
  if (expected == made) return fmt::format("this allocator {}, but not the right ones", made);
  return fmt::format("the reference {}; this allocator {}", expected, made);
}

}  // namespace heapvet
