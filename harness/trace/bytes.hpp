#pragma once

// Public interface: build on this header.

#include <optional>
#include <string>
#include <string_view>

#include "harness/trace/trace.hpp"

namespace heapvet {

inline constexpr unsigned kTraceBytesVersion = kOpsByBytesVersion.size();

/// The fuzzer's encoding. Every byte string decodes; one without a header is version 1.
Trace decode_trace(std::string_view bytes);
std::string encode_trace(const Trace& trace);

/// The version in the header, if there is a header.
std::optional<unsigned> encoded_version(std::string_view bytes);

}  // namespace heapvet
