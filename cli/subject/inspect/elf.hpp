#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cli/files.hpp"

namespace heapvet {

struct ElfSymbol {
  std::string name;
  bool defined = false;
  bool weak = false;
  bool local = false;
  bool function = false;
  bool from_library = false;  ///< An import that the linker found in libc or its like.
  std::int64_t content = 0;   ///< The first eight bytes of a variable.
};

/// A shared object's dynamic symbols, or all of an object file's. 32- or 64-bit.
std::vector<ElfSymbol> read_symbols(const fs::path& file);

}  // namespace heapvet
