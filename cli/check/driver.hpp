#pragma once

#include <nlohmann/json_fwd.hpp>

#include "cli/subject/prepare.hpp"

namespace heapvet {

/// Runs one of the driver's jobs on a subject, confined, in a fresh process, and returns its
/// answer. Traces travel as text. Throws UserError if the submission brought the driver down.
nlohmann::json run_job(const Build& build, const std::string& job, const nlohmann::json& request);

}  // namespace heapvet
