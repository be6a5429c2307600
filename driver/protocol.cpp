#include "driver/protocol.hpp"

#include <nlohmann/json.hpp>

namespace heapvet {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Setup, length, basic_block)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ModelChoice, name, parameters)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(OsSpecification, budget, break_start, dirty_break,
                                   init_resets_break, may_borrow)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Specification, operations, stances, severities, models, os,
                                   alignment, small_blocks_align_less, largest_request,
                                   widest_request, fixed_arena, reuses_memory, interior_free_frees,
                                   may_keep_garbage, bad_free, bad_free_message, setups, sizes)

nlohmann::json pack(const Specification& specification) { return specification; }

Specification unpack_specification(const nlohmann::json& packed) {
  return packed.get<Specification>();
}

nlohmann::json pack(const Finding& finding) {
  return {{"rule", finding.violation.rule->name},
          {"message", finding.violation.message},
          {"start", finding.violation.bytes.start},
          {"size", finding.violation.bytes.size},
          {"severity", name_of(finding.severity)},
          {"trigger", finding.trigger ? name_of(*finding.trigger) : ""},
          {"call", finding.call}};
}

Finding unpack_finding(const nlohmann::json& packed) {
  const auto text = [&](const char* key) { return packed.at(key).get<std::string>(); };
  const Rule* const rule = rule_named(text("rule"));
  if (rule == nullptr)
    throw std::logic_error("the driver reported an unknown rule: " + text("rule"));
  return {{rule, text("message"), {packed.at("start"), packed.at("size")}},
          severity_named(text("severity")).value(),
          trigger_named(text("trigger")),
          packed.at("call")};
}

std::string packed_text(const nlohmann::json& packed) {
  return packed.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace heapvet
