#pragma once

#include <memory>
#include <string>
#include <vector>

#include "checker/find/submission.hpp"
#include "checker/lab/settings.hpp"
#include "checker/notes/notes.hpp"

namespace heapvet {

/// One allocator of a submission, and where it is.
struct ChosenPart {
  Section part;  ///< Nameless if the lab has no parts.
  std::string dialect;
  const SubmittedFile* main = nullptr;
  /// Where the interface is spread over several files, the others.
  std::vector<const SubmittedFile*> beside;
  SourceFacts facts;
};

struct Choice {
  std::shared_ptr<const Lab> lab;
  std::vector<ChosenPart> parts;
  std::vector<Note> notes;
};

/// Finds the lab, unless one is given, and the main file of each part. Throws UserError.
Choice choose(Submission& submission, const std::shared_ptr<const Lab>& given);

}  // namespace heapvet
