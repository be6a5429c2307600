#pragma once

#include <memory>

#include "harness/subject/subject.hpp"
#include "host/module/module.hpp"

namespace heapvet {

/// The Subject behind an adapter's functions (labs/abi.h).
std::unique_ptr<Subject> make_submission(const Module& module);

/// The view that the adapter's `heapvet_view` is filling.
HeapView& view_under_construction();

}  // namespace heapvet
