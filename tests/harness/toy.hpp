#pragma once

#include <cstring>
#include <functional>
#include <map>

#include "harness/run/runner.hpp"
#include "harness/trace/text.hpp"

namespace heapvet::test {

/// A correct allocator with one list a size, all kept outside its heap. A test derives from it to
/// plant a bug.
class Toy : public Subject {
 public:
  SimulatedOs os{{}};

  void reset() override {
    sizes_.clear();
    spare_.clear();
  }
  std::optional<Bytes> init(const Setup& /*setup*/) override { return 0; }
  void* malloc(std::size_t size) override {
    if (size > 1U << 24U) return nullptr;
    size = size / 8 * 8 + 8;
    std::vector<void*>& spare = spare_[size];
    void* const block =
        spare.empty() ? os.move_break(static_cast<std::ptrdiff_t>(size)) : spare.back();
    if (!spare.empty()) spare.pop_back();
    if (block != nullptr) sizes_[block] = size;
    return block;
  }
  bool free(void* payload) override {
    const auto found = sizes_.find(payload);
    if (found == sizes_.end()) return false;
    spare_[found->second].push_back(payload);
    sizes_.erase(found);
    return true;
  }
  void* realloc(void* payload, std::size_t size) override {
    void* const moved = size != 0 ? malloc(size) : nullptr;
    if (moved != nullptr && payload != nullptr)
      std::memcpy(moved, payload, std::min(size, sizes_[payload]));
    if (moved != nullptr || size == 0) free(payload);
    return moved;
  }
  void* calloc(std::size_t count, std::size_t size) override {
    void* const block = __builtin_mul_overflow(count, size, &size) ? nullptr : Toy::malloc(size);
    return block != nullptr ? std::memset(block, 0, size) : nullptr;
  }

  static Specification demands() {
    Specification wanted;
    wanted.operations = {Op::Init, Op::Malloc, Op::Free, Op::Realloc, Op::Calloc};
    wanted.stances = {{Trigger::HugeSize, Stance::Optional},
                      {Trigger::OsRefusal, Stance::Optional},
                      {Trigger::ReallocZero, Stance::Required},
                      {Trigger::SecondInit, Stance::Required}};
    wanted.largest_request = 1U << 19U;
    return wanted;
  }

 protected:
  std::map<void*, std::size_t> sizes_;
  std::map<std::size_t, std::vector<void*>> spare_;
};

/// The gravest finding as "severity rule", or "" if there is none.
inline std::string outcome(Toy& toy, std::string_view trace,
                           const Specification& wanted = Toy::demands()) {
  Runner runner(toy, toy.os, wanted);
  const std::vector<Finding>& findings = runner.play(parse_trace(trace));
  if (findings.empty()) return "";
  return std::string(name_of(findings[0].severity)) + " " +
         std::string(findings[0].violation.rule->name);
}

}  // namespace heapvet::test
