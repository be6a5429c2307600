#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/elf_file.hpp"
#include "checker/syntax/tokens.hpp"

namespace heapvet {

// A submission must not earn a pass by escaping the instrumentation or the simulated OS. The
// ordinary ways to switch a sanitizer off are defined away; whatever is left is refused. Each
// function gives the reason for a refusal, as the rest of a sentence that starts with the file.

std::vector<std::string> neutralising_defines();

std::optional<std::string> refusal_of_source(const std::vector<Token>& preprocessed);
std::optional<std::string> refusal_of_object(const std::vector<ElfSymbol>& symbols);
/// The linker has dropped what the adapter cannot reach, so a leftover `main` may call anything.
std::optional<std::string> refusal_of_module(const std::vector<ElfSymbol>& symbols);

bool is_defined_by_driver(std::string_view symbol);

}  // namespace heapvet
