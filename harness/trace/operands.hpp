#pragma once

#include "harness/trace/trace.hpp"

namespace heapvet {

// The letters of `Operation::operands`, and the fields of a Call that they stand for.

constexpr bool is_block_operand(char operand) { return operand == 'b' || operand == 'o'; }
constexpr bool is_optional_operand(char operand) { return operand == 'S' || operand == 'X'; }

auto& block_operand(auto& call, char operand) { return operand == 'b' ? call.block : call.other; }
auto& number_operand(auto& call, char operand) {
  return operand == 's' || operand == 'S' ? call.size : call.extra;
}

}  // namespace heapvet
