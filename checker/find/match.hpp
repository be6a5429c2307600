#pragma once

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

// For an interface that is spread over the files of one folder.

/// Each file, with the facts of the other library sources in its folder.
std::vector<ChosenPart> with_neighbours(const std::vector<ChosenPart>& files);

/// A main file that has all that the lab needs may still leave realloc to the file beside it.
void join_neighbours(Submission& submission, const Lab& lab, ChosenPart& chosen);

/// The part without one of the files beside it, unless the lab cannot do without that file.
std::optional<ChosenPart> without_neighbour(Submission& submission, const Lab& lab,
                                            const ChosenPart& chosen, const SubmittedFile& file);

/// Throws the UserError that says why none of `labs` matches. `given` is the one that the user
/// named, or null.
[[noreturn]] void refuse_unmatched(const Submission& submission,
                                   const std::vector<std::shared_ptr<const Lab>>& labs,
                                   const std::vector<ChosenPart>& files,
                                   const std::shared_ptr<const Lab>& given);

/// Notes the files that look like allocators and that no lab knows: the chosen one may be vendored.
void note_unknown_allocators(const std::vector<ChosenPart>& files, Choice& choice);

}  // namespace heapvet
