#include "harness/guard/guard.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <exception>

#include "invariants/contract/rules.hpp"

namespace heapvet {

void Guard::report(const Rule& rule, std::string_view message, Extent bytes) {
  if (rule.fatal) stop(rule, message, bytes, backtrace());
  const auto same_rule = [&](const Incident& incident) { return incident.violation.rule == &rule; };
  if (std::none_of(incidents.begin(), incidents.end(), same_rule)) {
    incidents.push_back({{&rule, std::string(message), bytes}, backtrace()});
  }
}

void Guard::stop(const Rule& rule, std::string_view message, Extent bytes, const Backtrace& where) {
  leave();
  incidents.push_back({{&rule, std::string(message), bytes}, where});
  _longjmp(return_point_, 1);
}

void Guard::exit(int status) {
  exit_status = status;
  stop(contract::kExit, "", {}, backtrace());
}

void Guard::print(std::string_view text) {
  constexpr std::size_t kKept = 2048;
  meter.spend(kStepsPerOsCall + text.size());
  output += text.substr(text.size() - std::min(text.size(), kKept));
  if (output.size() > 2 * kKept) output.erase(0, output.size() - kKept);
  if (output_forbidden && active_ && !text.empty()) report(contract::kForbiddenOutput, "");
}

Backtrace Guard::backtrace() const {
  const Address frame = address_of(__builtin_frame_address(0));
  return backtrace_from(0, frame, frame);
}

Backtrace Guard::backtrace_from(Address pc, Address frame, Address stack) const {
  return walk_frames(pc, frame, stack, frame_);
}

void Guard::report_exception() {
  std::string message = "the allocator threw an exception";
  try {
    throw;
  } catch (const std::exception& error) {
    message += fmt::format(": {:.200}", error.what());
  } catch (...) {
    message += " that is no std::exception";
  }
  note(contract::kCrash, message);
}

}  // namespace heapvet
