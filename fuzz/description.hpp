#pragma once

// Public interface: build on this header.

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "harness/subject/specification.hpp"
#include "harness/subject/subject.hpp"

namespace heapvet {

/// All that the fuzzer and the properties need to know of an allocator.
struct Description {
  std::string name;
  Specification specification;
  std::function<std::unique_ptr<Subject>(MemorySource&)> make_subject;
};

/// A program that links heapvet_fuzz_target or heapvet_properties defines this.
std::vector<Description> described_subjects();

}  // namespace heapvet
