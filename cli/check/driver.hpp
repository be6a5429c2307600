#pragma once

#include <functional>
#include <nlohmann/json_fwd.hpp>

#include "cli/error.hpp"
#include "cli/subject/prepare.hpp"

namespace heapvet {

/// The driver's process ended without an answer, in a way that only the submission can cause.
class DriverDied : public UserError {
 public:
  DriverDied(const std::string& how, Trace last_trace, bool ran_out_of_memory)
      : UserError(how), trace(std::move(last_trace)), out_of_memory(ran_out_of_memory) {}

  Trace trace;  ///< What it was playing.
  bool out_of_memory;
};

struct JobOptions {
  double cpu_seconds = 120;  ///< 0 is no limit.
  std::vector<fs::path> writable;
  /// Called a few times a second with the driver's error stream so far. False ends the job.
  std::function<bool(const std::string& err)> tick;
};

/// Runs one of the driver's jobs on a subject, confined, in a fresh process, and returns its
/// answer. Traces travel as text. Throws DriverDied, or UserError if it cannot be loaded.
nlohmann::json run_job(const Build& build, const std::string& job, const nlohmann::json& request,
                       const JobOptions& options = {});

/// The shared object that holds the subject's code.
fs::path module_of(const Build& build);

/// The words that start the 32-bit driver. Throws UserError naming the package to install.
const std::vector<std::string>& i386_driver();

}  // namespace heapvet
