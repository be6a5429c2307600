#pragma once

// Public interface: build on this header.

#include <map>
#include <memory>
#include <span>
#include <string>

#include "invariants/heap/heap_view.hpp"
#include "invariants/memory_source.hpp"

namespace heapvet {

/// One request that the subject made of the OS. Queries such as sbrk(0) are not among them.
struct OsCall {
  enum class Kind { MoveBreak, Map, Unmap, Borrow, GiveBack };
  Kind kind = Kind::MoveBreak;
  std::int64_t bytes = 0;  ///< As asked; negative only for a break that is lowered.
  Address address = 0;     ///< Of the memory granted or returned; 0 if the request was refused.
};

/// What a subject says of itself; it may know only some of these.
struct Statistics {
  std::optional<Bytes> heap_bytes;
  std::optional<Bytes> free_bytes;
  std::optional<Bytes> largest_free;
};

/// One call that the contract has accepted, with all that it did.
struct Event {
  /// calloc is an `Allocate`, and so is realloc of NULL. `BadFree` must change nothing.
  enum class Kind { Init, Release, Allocate, Resize, Free, BadFree, ForeignBreak, Collect };
  Kind kind = Kind::Init;
  Setup setup;          ///< Init.
  bool ok = true;       ///< Whether Init succeeded, or Free or BadFree was accepted.
  Bytes available = 0;  ///< Init: what the subject says it has, if it says.
  Bytes request = 0;    ///< Allocate, Resize (0 frees), ForeignBreak. An overflow saturates.
  Bytes alignment = 0;  ///< Allocate, when one was asked for.
  Extent old_payload;   ///< Resize, Free, BadFree; starts at 0 for NULL.
  Address result = 0;   ///< Allocate, Resize; the old break for ForeignBreak.
  std::span<const OsCall> os_calls;  ///< Init also has those of the subject's constructors.
  std::span<const Extent> garbage;   ///< Collect: the unreachable payloads, in address order.
  const HeapView* before = nullptr;  ///< Null unless the subject showed its heap at that moment.
  const HeapView* after = nullptr;
  Statistics statistics;
};

/// A judge that follows a trace and knows what a specification allows next.
///
/// It gets each call as an Event, after the contract has accepted it. There are three families:
/// placement/ repeats the allocator's work and compares, walked/ judges a student's heap from its
/// view, and outside/ sees only addresses and requests to the OS.
class Model {
 public:
  virtual ~Model() = default;
  virtual void reset() = 0;

  /// After one violation the model no longer knows the heap, and is not asked again until `reset`.
  virtual Judgement judge(const Event& event) = 0;

  /// Shows the heap that the reference would have now, if this model knows that much.
  virtual bool view(HeapView& /*view*/) const { return false; }

  /// The rules that it can report.
  virtual std::vector<const Rule*> rules() const = 0;
};

/// A model as a lab file or a variant names it.
struct ModelChoice {
  std::string name;
  std::map<std::string, std::int64_t> parameters;

  std::int64_t parameter(const std::string& key, std::int64_t otherwise) const {
    const auto found = parameters.find(key);
    return found == parameters.end() ? otherwise : found->second;
  }
};

/// Throws std::invalid_argument for a name that no family knows.
std::unique_ptr<Model> make_model(const ModelChoice& choice);

/// The families that `make_model` asks; each gives null for a name that is not its own.
std::unique_ptr<Model> make_placement_model(const ModelChoice& choice);
std::unique_ptr<Model> make_walked_model(const ModelChoice& choice);
std::unique_ptr<Model> make_outside_model(const ModelChoice& choice);

}  // namespace heapvet
