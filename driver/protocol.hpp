#pragma once

#include <nlohmann/json_fwd.hpp>

#include "harness/run/runner.hpp"

// What the command and the driver send each other. Both come from one build: it has no version.

namespace heapvet {

nlohmann::json pack(const Specification& specification);
Specification unpack_specification(const nlohmann::json& packed);

/// Without its backtrace, which means nothing in another process.
nlohmann::json pack(const Finding& finding);
Finding unpack_finding(const nlohmann::json& packed);

/// Bytes that are not UTF-8, as a submission may print them, are replaced.
std::string packed_text(const nlohmann::json& packed);

}  // namespace heapvet
