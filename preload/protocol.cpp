#include "preload/protocol.hpp"

#include <nlohmann/json.hpp>

namespace heapvet {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(WorkloadSize, items, rounds, n, m, seed)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(NativeChoice, variant, module, library, operations, alignment,
                                   widest_request, fixed_arena, huge_pages, break_start, budget,
                                   setup.length, setup.basic_block)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(MeterRequest, subject, timed, workload, size, calls_file,
                                   warm_up, cut_off, stop_file)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(MeterResult, ending, detail, calls, timed_calls, seconds,
                                   figures)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ShimRequest, subject, record, check, check_every)

namespace {

std::string message_text(const nlohmann::json& message) {
  return message.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace

std::string to_message(const MeterRequest& request) { return message_text(request); }
std::string to_message(const MeterResult& result) { return message_text(result); }
std::string to_message(const ShimRequest& request) { return message_text(request); }

template <class Message>
std::optional<Message> from_message(std::string_view text) {
  try {
    return nlohmann::json::parse(text).get<Message>();
  } catch (const nlohmann::json::exception&) {
    return std::nullopt;
  }
}

template std::optional<MeterRequest> from_message(std::string_view);
template std::optional<MeterResult> from_message(std::string_view);
template std::optional<ShimRequest> from_message(std::string_view);

}  // namespace heapvet
