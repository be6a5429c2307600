#pragma once

// Public interface: build on this header.

// The operations that a trace is made of, and one table of what is known about each.
//
// To add one, add its name to `Op`, its row to `kOperations` and an entry to `kOpsByBytesVersion`.
// The compiler then names each place that must say how it is played, drawn or reproduced.

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace heapvet {

/// The edge cases that a trace can contain. A lab may demand, forbid or be silent on each.
enum class Trigger {
  ZeroSize,        ///< malloc(0), calloc(0, n)
  HugeSize,        ///< A request above `largest_request`.
  CallocOverflow,  ///< count * size does not fit a size_t.
  FreeNull,
  ReallocNull,
  ReallocZero,
  OsRefusal,
  SecondInit,
  AfterRelease,
  ForeignBreak,
  DoubleFree,
  InteriorFree,
  ForeignFree,
  ForgedHeader,  ///< Payloads are filled with `status_byte`, so that they look like headers.
};
inline constexpr std::size_t kTriggerCount = 14;

/// The numbers are stored in corpus files: add at the end.
enum class Op : std::uint8_t {
  Malloc,       ///< block = malloc size
  Free,         ///< free block                  (block may be kNull)
  Realloc,      ///< block = realloc other size  (other may be kNull)
  Calloc,       ///< block = calloc extra size
  Init,         ///< init [size [extra]]         (arena length, basic block; 0 is the default)
  FailOs,       ///< fail-os size [onward]       (the size-th request from now; extra = onward)
  Aligned,      ///< block = aligned extra size  (extra is the alignment)
  Release,      ///< release
  FreeAgain,    ///< free-again block            (the address that block had)
  FreeInside,   ///< free-inside block size      (size bytes into the payload)
  FreeForeign,  ///< free-foreign                (a pointer outside the heap)
  MoveBreak,    ///< move-break size             (somebody else calls sbrk)
  Root,         ///< root block [extra]          (a root, extra bytes into the payload)
  Unroot,       ///< unroot block
  Link,         ///< link block size other [extra]  (the word at block+size = other+extra, or NULL)
  Collect,      ///< collect
  Fill,         ///< fill size|mixed             (the byte that later payloads hold; 256 is mixed)
};

/// One row of the table. The text and byte formats, `tidy`, `Stances` and the properties' model of
/// a program all work from it.
struct Operation {
  /// What a call does with the block that it names.
  enum Effect : std::uint8_t {
    NamesNone,
    Assigns,    ///< The name now stands for the call's result.
    Frees,      ///< The block must be live, or the name kNull. It is not live afterwards.
    UsesLive,   ///< The block must be live, and stays so.
    UsesFreed,  ///< The block need only have existed.
    DropsAll,   ///< No block is live afterwards.
  };
  /// When it may be played on a subject.
  enum Offered : std::uint8_t {
    IfListed,     ///< If it is in `Specification::operations`.
    Always,       ///< It needs nothing of the subject but free.
    WithCollect,  ///< If `Collect` is listed.
  };

  Op op;
  std::string_view name;  ///< The keyword of the text format.
  /// The fields of `Call` that it reads, in the order that both formats write them: b is `block`,
  /// o is `other`, s is `size`, x is `extra`. Text may leave out a capital whose value is 0.
  std::string_view operands;
  Effect effect;
  Offered offered;
  std::optional<Trigger> trigger = std::nullopt;  ///< It is played only where this is tried.
};

inline constexpr auto kOperations = [] {
  using enum Operation::Effect;
  using enum Operation::Offered;
  return std::to_array<Operation>({
      {Op::Malloc, "malloc", "s", Assigns, IfListed},
      {Op::Free, "free", "b", Frees, IfListed},
      {Op::Realloc, "realloc", "os", Assigns, IfListed},
      {Op::Calloc, "calloc", "xs", Assigns, IfListed},
      {Op::Init, "init", "SX", DropsAll, IfListed},
      {Op::FailOs, "fail-os", "sX", NamesNone, Always, Trigger::OsRefusal},
      {Op::Aligned, "aligned", "xs", Assigns, IfListed},
      {Op::Release, "release", "", DropsAll, IfListed},
      {Op::FreeAgain, "free-again", "b", UsesFreed, Always, Trigger::DoubleFree},
      {Op::FreeInside, "free-inside", "bs", UsesLive, Always, Trigger::InteriorFree},
      {Op::FreeForeign, "free-foreign", "", NamesNone, Always, Trigger::ForeignFree},
      {Op::MoveBreak, "move-break", "s", NamesNone, Always, Trigger::ForeignBreak},
      {Op::Root, "root", "bX", UsesLive, WithCollect},
      {Op::Unroot, "unroot", "b", UsesLive, WithCollect},
      {Op::Link, "link", "bsoX", UsesLive, WithCollect},
      {Op::Collect, "collect", "", NamesNone, IfListed},
      {Op::Fill, "fill", "s", NamesNone, Always},
  });
}();
inline constexpr std::size_t kOpCount = kOperations.size();

static_assert(
    [] {
      std::size_t index = 0;
      while (index < kOpCount && kOperations[index].op == static_cast<Op>(index)) ++index;
      return index == kOpCount;
    }(),
    "the rows must be in the order of Op");

/// How many operations each version of the byte encoding has, from version 1. A code is read modulo
/// that number, so without a new version a new operation would change what stored inputs mean.
inline constexpr std::array kOpsByBytesVersion = {17U};
static_assert(kOpsByBytesVersion.back() == kOpCount, "a new operation needs a new version");

constexpr const Operation& operation_of(Op op) { return kOperations[static_cast<std::size_t>(op)]; }
constexpr std::string_view name_of(Op op) { return operation_of(op).name; }
constexpr std::string_view operands_of(Op op) { return operation_of(op).operands; }
constexpr bool assigns(Op op) { return operation_of(op).effect == Operation::Assigns; }

}  // namespace heapvet
