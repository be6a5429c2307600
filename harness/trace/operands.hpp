#pragma once

#include <array>
#include <string_view>

#include "harness/trace/trace.hpp"

namespace heapvet {

/// The fields that an operation reads, in the order that both formats write them:
/// b is `block`, o is `other`, s is `size`, x is `extra`. A capital may be left out when it is 0.
constexpr std::string_view operands_of(Op op) {
  constexpr std::array<std::string_view, kOpCount> kOperands = {
      "s", "b", "os", "xs", "SX", "sX", "xs", "", "b", "bs", "", "s", "bX", "b", "bsoX", "", "s"};
  return kOperands[static_cast<std::size_t>(op)];
}

constexpr bool is_block_operand(char operand) { return operand == 'b' || operand == 'o'; }
constexpr bool is_optional_operand(char operand) { return operand == 'S' || operand == 'X'; }

auto& block_operand(auto& call, char operand) { return operand == 'b' ? call.block : call.other; }
auto& number_operand(auto& call, char operand) {
  return operand == 's' || operand == 'S' ? call.size : call.extra;
}

}  // namespace heapvet
