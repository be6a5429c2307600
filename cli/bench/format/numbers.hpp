#pragma once

#include <cstdint>
#include <string>

#include "invariants/address.hpp"

namespace heapvet {

/// "2,432", "12.5", "3.1 MiB".
std::string count_text(std::uint64_t count);
std::string rounded_text(double value);
std::string size_text(Bytes bytes);

}  // namespace heapvet
