#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace heapvet {

/// "2,432", "12.5", "3.1 MiB".
std::string count_text(std::uint64_t count);
std::string rounded_text(double value);
std::string size_text(std::uint64_t bytes);

/// The CRC-32 in eight hexadecimal digits, which keeps like names apart.
std::string checksum_text(std::string_view text);

/// "1 call", "41,210 calls", "1.4M calls".
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace heapvet
