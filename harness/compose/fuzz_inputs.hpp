#pragma once

#include "harness/compose/mutator.hpp"
#include "harness/trace/bytes.hpp"

namespace heapvet {

/// What libFuzzer's callbacks do, for any program that defines them. An input is decoded to a
/// trace, changed as a trace, and encoded again (structure-aware fuzzing). The functions that write
/// an input return its size, which is at most `room`.
struct FuzzInputs {
  using Input = const std::uint8_t*;

  Trace (*decode)(std::string_view bytes) = decode_trace;
  /// How a trace that is too long is made to fit. Otherwise its encoding is cut at `room`, which
  /// may change the last call but still leaves a trace.
  bool drops_whole_calls = false;

  Trace read(Input data, std::size_t size) const {
    return decode({reinterpret_cast<const char*>(data), size});
  }

  std::size_t write(Trace trace, std::uint8_t* out, std::size_t room) const {
    std::string bytes = encode_trace(trace);
    while (drops_whole_calls && bytes.size() > room) {
      if (trace.calls.empty()) return 0;
      trace.calls.resize(trace.calls.size() * room / bytes.size());
      bytes = encode_trace(trace);
    }
    return bytes.copy(reinterpret_cast<char*>(out), room);
  }

  /// For LLVMFuzzerCustomMutator.
  std::size_t mutate(const Specification& specification, std::uint8_t* data, std::size_t size,
                     std::size_t room, unsigned seed) const {
    Trace trace = read(data, size);
    heapvet::mutate(trace, specification, seed);
    return write(std::move(trace), data, room);
  }

  /// For LLVMFuzzerCustomCrossOver.
  std::size_t cross_over(Input first, std::size_t first_size, Input second, std::size_t second_size,
                         std::uint8_t* out, std::size_t room, unsigned seed) const {
    return write(heapvet::cross_over(read(first, first_size), read(second, second_size), seed), out,
                 room);
  }
};

}  // namespace heapvet
