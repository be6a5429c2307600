#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace heapvet {

/// One mechanical change to a source text. It keeps the number of lines.
struct Mutation {
  std::string_view kind;  ///< "operator", "constant", "statement" or "operands".
  std::size_t offset = 0;
  std::size_t length = 0;
  std::string replacement;
};

/// Every mutation of the functions and macros of a C or C++ file. Some will not compile.
std::vector<Mutation> mutations_of(std::string_view source);

std::string mutated(std::string_view source, const Mutation& mutation);

}  // namespace heapvet
