#pragma once

#include <memory>

#include "driver/module.hpp"
#include "harness/subject/subject.hpp"

namespace heapvet {

/// The Subject behind an adapter's functions (labs/abi.h).
std::unique_ptr<Subject> make_submission(const Module& module);

}  // namespace heapvet
