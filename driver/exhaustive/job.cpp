#include "driver/job.hpp"

#include <nlohmann/json.hpp>

#include "harness/exhaustive/explore.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

nlohmann::json check_exhaustively(Loaded& loaded, const nlohmann::json& request) {
  Bounds bounds = tiny_heap_bounds(loaded.runner, loaded.os, request.at("depth").get<unsigned>());
  const Exploration plain = explore(loaded.runner, bounds);

  // realloc multiplies the choices, so sequences with it are kept shorter for the same time.
  constexpr unsigned kShorterBy = 3;
  bounds.more_operations = true;
  bounds.depth = std::max(plain.depth, kShorterBy) - kShorterBy;
  const Exploration wider = plain.failing ? Exploration{} : explore(loaded.runner, bounds);

  const std::optional<Trace>& failing = plain.failing ? plain.failing : wider.failing;
  return {{"depth", plain.depth},
          {"states", plain.states},
          {"sizes", bounds.sizes},
          {"realloc_depth", wider.depth},
          {"realloc_states", wider.states},
          {"traces", plain.traces + wider.traces},
          {"calls", plain.calls + wider.calls},
          {"trace", failing ? to_text(*failing) : ""}};
}

const JobRegistration kExhaustiveJob("exhaustive", check_exhaustively);

}  // namespace
}  // namespace heapvet
