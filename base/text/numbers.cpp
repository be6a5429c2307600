#include "base/text/numbers.hpp"

#include <fmt/core.h>

#include <boost/crc.hpp>
#include <cmath>

namespace heapvet {

std::string count_text(std::uint64_t count) {
  std::string text = std::to_string(count);
  for (std::size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, ",");
  return text;
}

std::string rounded_text(double value) {
  if (value < 99.95) return fmt::format("{:.1f}", value);
  return count_text(static_cast<std::uint64_t>(std::round(value)));
}

std::string size_text(std::uint64_t bytes) {
  if (bytes < 1024) return fmt::format("{} B", bytes);
  double value = static_cast<double>(bytes) / 1024;
  for (const char* unit : {"KiB", "MiB"}) {
    if (value < 1024) return fmt::format("{} {}", rounded_text(value), unit);
    value /= 1024;
  }
  return rounded_text(value) + " GiB";
}

std::string checksum_text(std::string_view text) {
  boost::crc_32_type checksum;
  checksum.process_bytes(text.data(), text.size());
  return fmt::format("{:08x}", checksum.checksum());
}

std::string counted(std::uint64_t count, std::string_view noun) {
  if (count >= 1'000'000) return fmt::format("{:.1f}M {}s", static_cast<double>(count) / 1e6, noun);
  return fmt::format("{} {}{}", count_text(count), noun, count == 1 ? "" : "s");
}

}  // namespace heapvet
