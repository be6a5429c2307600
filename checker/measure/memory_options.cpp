#include "checker/measure/memory_options.hpp"

#include <fmt/core.h>

#include <charconv>

#include "base/error.hpp"
#include "base/text/decode.hpp"

namespace heapvet {
namespace {

Bytes parse_size(const std::string& text, std::string_view option) {
  if (text.empty()) return 0;
  Bytes number = 0;
  const auto [rest, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  std::string unit = lower_case(rest);
  unit.erase(0, unit.find_first_not_of(' '));
  unsigned shift = 0;
  for (const std::string prefix : {"", "k", "m", "g"}) {
    const bool matches = unit == prefix || unit == prefix + "b" || unit == prefix + "ib";
    if (matches && error == std::errc() && number > 0 && number <= (Bytes{1} << (40 - shift))) {
      return number << shift;
    }
    shift += 10;
  }
  throw UserError(fmt::format("{}: '{}' is not a size from 1 byte to 1024G, such as 4096 or 512K",
                              option, text));
}

}  // namespace

MemoryOptions MemoryArguments::parsed() const {
  return {parse_size(basic_block, "-b"), parse_size(memory, "-s")};
}

NativeChoice with_memory(NativeChoice choice, MemoryOptions options, Bytes arena) {
  if (choice.fixed_arena) {
    choice.setup.length = options.memory != 0 ? options.memory : arena;
    if (options.basic_block != 0) choice.setup.basic_block = options.basic_block;
  } else if (options.memory != 0) {
    choice.budget = options.memory;
  }
  return choice;
}

}  // namespace heapvet
