#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "cli/files.hpp"
#include "harness/run/specification.hpp"

namespace heapvet {

struct Lab;

struct SourceFile {
  std::string shown;  ///< As reports name it: relative to the submission.
  fs::path original;  ///< The user's own file; empty if it came from an archive.
  fs::path copy;      ///< The UTF-8 copy that was compiled, with the same line numbers.
};

struct NamedText {
  std::string name;  ///< A file name, with no folder.
  std::string text;
};

/// How to build a submission without heapvet's instrumentation or its stand-ins for libc.
struct Recipe {
  std::string compiler;            ///< "clang", "clang++", "gcc" or "g++".
  bool cxx = false;                ///< The language of the main file, whatever its name says.
  std::vector<std::string> flags;  ///< Standard, leniency, defines, -m32; no include paths.
  /// The `shown` names of the sources that are compiled; the main file is first.
  std::vector<std::string> units;
  std::vector<NamedText> headers;  ///< The stand-ins in use; they belong on the include path.
  /// Follows the main file in its translation unit. It includes "labs/abi.h", and perhaps
  /// "labs/view.h"; both are under share_dir().
  std::string adapter;
  std::vector<NamedText> support;  ///< Each is a translation unit of its own.
};

/// One allocator, ready for the driver.
struct Build {
  std::string variant;  ///< A variant's name, or else:
  fs::path module;      ///< the submission's shared object.
  Specification specification;
  bool i386 = false;
  std::string how;  ///< For the report, where it is unusual: "built with GCC", "run as 32-bit".
  std::vector<SourceFile> sources;  ///< The student's files, headers too; only these get blamed.
  std::string dialect;              ///< Empty if the lab has none.
  Recipe recipe;
};

/// A submission may hold several allocators: a first-fit and a best-fit pair, a collector.
struct Part {
  std::string name;  ///< Empty if it is the only one.
  Build build;
  /// Set where the course also builds for i386. Throws UserError naming the package to install.
  std::function<Build()> build_i386;
  bool assumes_32_bits = false;  ///< The compiler saw pointers cut to 32 bits.
};

struct Prepared {
  std::string subject;  ///< As the user named it.
  std::string lab_name;
  std::shared_ptr<const Lab> lab;  ///< Null for a variant.
  std::vector<Part> parts;
  std::vector<std::string> tiers;  ///< The optional tiers that were attempted.
  std::vector<std::string> notes;  ///< Which file was chosen, what was not attempted.
  std::shared_ptr<WorkFolder> work;
};

/// Finds the lab (unless `lab` names one) and the files, and compiles. Throws UserError.
Prepared prepare(const std::string& subject, const std::string& lab);

}  // namespace heapvet
