#pragma once

#include <optional>

#include "checker/find/choose.hpp"

namespace heapvet {

/// The lab that fits best, with the likeliest of `files` for each of its parts. `named` says that
/// the user named the file, which a lab then may not ignore.
std::optional<Choice> best_match(const std::vector<std::shared_ptr<const Lab>>& labs,
                                 const std::vector<ChosenPart>& files, bool named);

/// The definitions that the lab is known by. With none, it is never detected.
std::vector<std::string> names_wanted_by(const Lab& lab);

/// Whether the path has a word such as "old" or "draft".
bool looks_set_aside(const fs::path& path);

/// The first few names, for a message.
std::string short_list(const std::vector<std::string>& names, std::string_view between = ", ");

}  // namespace heapvet
