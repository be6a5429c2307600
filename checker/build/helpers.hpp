#pragma once

#include "checker/build/module.hpp"

// Which other files of a submission its main file needs.
namespace heapvet {

/// As an Outline has it: without parameters, and under its class at most. The fullest comes first.
std::vector<std::string> outline_names_of(const std::string& symbol);

/// The nearest source that defines the symbol and is not among `compiled`; a test program comes
/// last. Null if there is none.
///
/// A file that the lab ignores is the course's own, and our stand-in does its work. It can still
/// supply a further function, as long as that needs nothing else in the file.
const SubmittedFile* helper_defining(const std::string& symbol, const ModuleSource& source,
                                     const BuildSettings& settings,
                                     const std::set<const SubmittedFile*>& compiled);

bool is_ignored(const SubmittedFile& file, const BuildSettings& settings);

/// Whose problem it is that no file supplies these symbols, which are listed with commas.
std::string why_undefined(const std::string& names, const ModuleSource& source,
                          const BuildSettings& settings);

}  // namespace heapvet
