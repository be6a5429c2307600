#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "checker/lab/settings.hpp"
#include "harness/subject/specification.hpp"

namespace heapvet {

/// The values that a submission gave to the lab's `from` expressions.
using SubmittedConstants = std::map<std::string, std::int64_t>;

std::vector<std::string> constant_expressions(const Settings& settings);

/// What the lab demands of a module that exports these functions of labs/abi.h.
/// Throws UserError, naming the line, for an unknown key or a bad value.
Specification demands_of(const Settings& settings, const SubmittedConstants& constants,
                         const std::set<std::string>& exports);

}  // namespace heapvet
