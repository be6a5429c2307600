#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string_view>

#include "harness/run/runner.hpp"

namespace heapvet {

/// The subject that the command asked for, loaded and watched.
struct Loaded {
  Subject& subject;
  SimulatedOs& os;
  Runner& runner;
};

/// Valid while a job runs.
Loaded& loaded_subject();

/// One of these at namespace scope adds a job, which the command starts with `run_job`.
struct JobRegistration {
  using Job = nlohmann::json (*)(Loaded& loaded, const nlohmann::json& request);
  JobRegistration(std::string_view name, Job job) noexcept;
};

/// The accesses and basic blocks that the subject has run in calls so far: a clock without noise.
std::uint64_t steps_taken();

/// The view that the adapter's `heapvet_view` is filling.
HeapView& view_under_construction();

}  // namespace heapvet
