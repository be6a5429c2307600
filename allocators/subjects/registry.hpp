#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "harness/subject/specification.hpp"
#include "harness/subject/subject.hpp"

namespace heapvet {

/// A built-in allocator, with what is demanded of it.
struct Variant {
  std::string_view name;
  std::string_view summary;
  Specification specification;

  /// A subject that awaits `init`. Destroying it gives nothing back: `release` does.
  std::unique_ptr<Subject> (*make)(MemorySource&) = nullptr;

  /// Whether there is a model of the same name, which the registry then adds to the specification.
  bool has_placement_model = true;
};

/// In the order of allocators/subjects/list.inc.
const std::vector<Variant>& all_variants();

/// Null if there is none.
const Variant* variant_named(std::string_view name);

}  // namespace heapvet

/// The same for a program that loads variants.so.
extern "C" const heapvet::Variant* heapvet_variant(const char* name);
