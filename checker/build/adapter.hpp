#pragma once

#include <string>

#include "checker/build/tree.hpp"
#include "checker/lab/settings.hpp"

namespace heapvet {

/// The name under which a module exports the value of the lab's nth `from` expression.
std::string constant_symbol(std::size_t index);

/// The HEAPVET_HAS_, _DOES_ and _USES_ macros that `text` tests and that hold.
std::vector<std::string> feature_macros(std::string_view text, const SourceFacts& facts);

/// Whether this text from `adapter_source` hands `init` an arena.
bool gives_arena(std::string_view adapter);

/// The text that follows the main file and defines the functions of labs/abi.h. It stages the
/// adapter's files. `compiled` holds the names that the preprocessor left in the main file.
std::string adapter_source(const Settings& settings, const SourceFacts& facts,
                           const Words& compiled, BuildTree& tree);

}  // namespace heapvet
