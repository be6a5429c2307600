#include "host/driver/jobs/jobs.hpp"

#include "harness/exhaustive/explore.hpp"

namespace heapvet {

ExhaustiveJob::Answer perform(Loaded& loaded, const ExhaustiveJob& job) {
  Bounds bounds = tiny_heap_bounds(loaded.runner, loaded.os, static_cast<unsigned>(job.depth));
  const Exploration plain = explore(loaded.runner, bounds);

  // realloc multiplies the choices, so sequences with it are kept shorter for the same time.
  constexpr unsigned kShorterBy = 3;
  bounds.more_operations = true;
  bounds.depth = std::max(plain.depth, kShorterBy) - kShorterBy;
  const Exploration wider = plain.failing ? Exploration{} : explore(loaded.runner, bounds);

  const std::optional<Trace>& failing = plain.failing ? plain.failing : wider.failing;
  return {plain.depth,
          plain.states,
          bounds.sizes,
          wider.depth,
          wider.states,
          plain.traces + wider.traces,
          plain.calls + wider.calls,
          failing.value_or(Trace())};
}

}  // namespace heapvet
