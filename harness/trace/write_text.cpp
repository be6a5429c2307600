#include <fmt/core.h>

#include "harness/trace/operands.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {

std::string to_text(const Trace& trace, const Call& call) {
  if (call.op == Op::Fill) {
    return call.size >= kMixedFill ? "fill mixed" : fmt::format("fill {:#04x}", call.size);
  }
  if (call.op == Op::FailOs) {
    return fmt::format("fail-os {}{}", call.size, call.extra != 0 ? " onward" : "");
  }
  std::string_view operands = operands_of(call.op);
  while (!operands.empty() && is_optional_operand(operands.back()) &&
         number_operand(call, operands.back()) == 0) {
    operands.remove_suffix(1);
  }
  std::string text = assigns(call.op) ? trace.name(call.block) + " = " : "";
  text += name_of(call.op);
  for (const char operand : operands) {
    text += ' ';
    if (is_block_operand(operand)) {
      text += trace.name(block_operand(call, operand));
    } else if (const Bytes number = number_operand(call, operand); number >> 31U != 0) {
      text += fmt::format("{:#x}", number);  // Shows how near it is to a power of two.
    } else {
      text += std::to_string(number);
    }
  }
  return text;
}

std::string to_text(const Trace& trace) {
  std::string text;
  for (const Call& call : trace.calls) {
    text += to_text(trace, call);
    text += '\n';
  }
  return text;
}

std::string to_file_text(const Trace& trace) {
  return fmt::format("heapvet-trace {}\n{}", kTraceTextVersion, to_text(trace));
}

}  // namespace heapvet
