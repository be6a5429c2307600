#include "harness/trace/bytes.hpp"

#include <algorithm>

#include "harness/trace/operands.hpp"

namespace heapvet {
namespace {

constexpr std::string_view kBytesMagic = "\x89HV";

/// The top bit of its code marks a realloc whose result gets a new name.
constexpr unsigned kRenamingRealloc = 0x80U + static_cast<unsigned>(Op::Realloc);

std::uint64_t take_varint(std::string_view& bytes) {
  std::uint64_t value = 0;
  for (unsigned shift = 0; shift < 64 && !bytes.empty(); shift += 7) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    value |= std::uint64_t{byte & 0x7FU} << shift;
    if (byte < 0x80) break;
  }
  return value;
}

void put_varint(std::string& bytes, std::uint64_t value) {
  for (; value >= 0x80; value >>= 7U) bytes.push_back(static_cast<char>(value | 0x80U));
  bytes.push_back(static_cast<char>(value));
}

}  // namespace

std::optional<unsigned> encoded_version(std::string_view bytes) {
  if (bytes.size() <= kBytesMagic.size() || !bytes.starts_with(kBytesMagic)) return std::nullopt;
  return static_cast<unsigned char>(bytes[kBytesMagic.size()]);
}

Trace decode_trace(std::string_view bytes) {
  // Mutation may leave any byte in the header. One that names no version is read as version 1.
  const unsigned version = encoded_version(bytes).value_or(1);
  const unsigned ops = kOpsByBytesVersion[version - 1 < kTraceBytesVersion ? version - 1 : 0];
  if (encoded_version(bytes)) bytes.remove_prefix(kBytesMagic.size() + 1);
  Trace trace;
  BlockId blocks = 0;
  while (!bytes.empty()) {
    const auto code = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    Call call{static_cast<Op>((code & 0x7FU) % ops)};
    for (const char operand : operands_of(call.op)) {
      const std::uint64_t value = take_varint(bytes);
      if (is_block_operand(operand)) {
        block_operand(call, operand) = static_cast<BlockId>(value % (blocks + 1U)) - 1U;
      } else {
        number_operand(call, operand) = value;
      }
    }
    const bool keeps_name = call.op == Op::Realloc && call.other != kNull && code < 0x80;
    if (assigns(call.op)) call.block = keeps_name ? call.other : blocks++;
    if (call.op == Op::Fill) call.size %= kMixedFill + 1;
    if (call.op == Op::FailOs) {
      call.size = std::max<Bytes>(call.size, 1);
      call.extra %= 2;
    }
    trace.calls.push_back(call);
  }
  return tidy(trace);
}

std::string encode_trace(const Trace& trace) {
  std::string bytes(kBytesMagic);
  bytes.push_back(kTraceBytesVersion);
  for (const Call& call : tidy(trace).calls) {
    const bool renames = call.op == Op::Realloc && call.block != call.other;
    bytes.push_back(static_cast<char>(renames ? kRenamingRealloc : static_cast<unsigned>(call.op)));
    for (const char operand : operands_of(call.op)) {
      put_varint(bytes, is_block_operand(operand) ? block_operand(call, operand) + 1U
                                                  : number_operand(call, operand));
    }
  }
  return bytes;
}

}  // namespace heapvet
