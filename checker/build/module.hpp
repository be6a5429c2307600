#pragma once

#include "checker/build/prepare.hpp"
#include "checker/build/toolchain.hpp"
#include "checker/find/author.hpp"
#include "checker/find/choose.hpp"

namespace heapvet {

/// One part of a submission, as the lab and the detection know it.
struct ModuleSource {
  std::shared_ptr<Submission> submission;
  std::shared_ptr<const Lab> lab;
  ChosenPart chosen;
  AuthorBuild author;
};

struct BuiltModule {
  Build build;
  Settings settings;  ///< As the preprocessed text decided them.

  bool assumes_32_bits = false;
  std::vector<Note> notes;  ///< For the report.
};

/// Compiles and links in `folder`. Throws BuildFailure if the compiler or the linker complains,
/// and a plain UserError if no other reading could help.
BuiltModule build_module(const ModuleSource& source, Reading reading, Target target,
                         const fs::path& folder);

}  // namespace heapvet
