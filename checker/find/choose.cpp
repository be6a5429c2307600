#include "checker/find/choose.hpp"

#include "checker/find/match.hpp"
#include "checker/find/neighbours.hpp"
#include "checker/find/unmatched.hpp"

namespace heapvet {

Choice choose(Submission& submission, const std::shared_ptr<const Lab>& given) {
  std::vector<ChosenPart> files;
  for (const SubmittedFile* file : submission.candidates()) {
    files.push_back({.main = file, .facts = submission.facts_of(*file)});
  }
  std::vector<std::shared_ptr<const Lab>> labs = given ? std::vector{given} : built_in_labs();
  if (!given) std::erase_if(labs, [](const auto& lab) { return names_wanted_by(*lab).empty(); });
  const bool named = submission.is_single_file();
  std::optional<Choice> choice = best_match(labs, files, named);
  if (!choice) choice = best_match(labs, with_neighbours(files), named);
  if (!choice) refuse_unmatched(submission, labs, files, given);
  for (ChosenPart& part : choice->parts) {
    if (!named) join_neighbours(submission, *choice->lab, part);
  }
  return *choice;
}

}  // namespace heapvet
