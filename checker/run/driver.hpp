#pragma once

#include "base/error.hpp"
#include "checker/build/prepare.hpp"
#include "host/protocol/jobs.hpp"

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
  /// Called a few times a second. False ends the job.
  std::function<bool(const Progress&)> tick;
};

AllJobs::Answer run_any_job(const Build& build, AllJobs::Request job, const JobOptions& options);

/// Runs a job on a subject, confined, in a fresh process. Throws DriverDied, or UserError if the
/// subject cannot be loaded.
template <class Job>
typename Job::Answer run_job(const Build& build, Job job, const JobOptions& options = {}) {
  return std::get<typename Job::Answer>(run_any_job(build, std::move(job), options));
}

/// The shared object that holds the subject's code.
fs::path module_of(const Build& build);

/// Plays the traces in one driver. One that brings the driver down gets a crash as its finding.
ReplayJob::Answer play_all(const Build& build, const std::vector<Trace>& traces);

}  // namespace heapvet
