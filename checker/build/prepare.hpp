#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/files.hpp"
#include "checker/notes/notes.hpp"
#include "harness/subject/specification.hpp"

namespace heapvet {

struct Lab;

struct SourceFile {
  std::string shown;  ///< As reports name it: relative to the submission.
  fs::path original;  ///< The user's own file, absolute; empty if it came from an archive.
  fs::path copy;      ///< The UTF-8 copy that was compiled, with the same line numbers.
};

/// What was compiled: enough to build the module again by hand.
struct Recipe {
  struct Unit {
    fs::path source;
    bool cxx = false;
    bool watched = false;  ///< It holds the student's code.
    /// Language, leniency, defines and include paths. Paths are absolute and each is a word of
    /// its own, in the work folder or under share_dir().
    std::vector<std::string> flags;
    std::vector<std::string> instrumentation;  ///< The rest: sanitizers, -O, -g, -fPIC.
  };

  std::string compiler;  ///< A C driver on PATH; `-x c++` among a unit's flags selects C++.
  /// The first is the adapter, whose flags end in `-include` and the copy of the main file.
  std::vector<Unit> units;
  /// Sources of the stand-ins for libc. They are weak definitions under libc's own names, so they
  /// belong in a shared object, which `link_flags` binds to itself.
  std::vector<fs::path> runtime;
  std::vector<std::string> link_flags;
};

/// A function whose result is used, and whose end has no `return`.
struct MissingReturn {
  std::string file;               ///< A SourceFile's `shown`.
  unsigned last_return_line = 0;  ///< In this function or before it.
  unsigned closing_line = 0;
  std::string function;
};

/// One allocator, ready for the driver.
struct Build {
  std::string variant;  ///< A variant's name, or else:
  fs::path module;      ///< the submission's shared object.
  Specification specification;
  bool i386 = false;
  bool gcc = false;
  bool is_given_arena = false;  ///< Its adapter hands `init` an arena of ours.
  bool c_as_cxx = false;        ///< The main file is named like C, but compiles only as C++.
  const Rule* clang_alone_breaks = nullptr;  ///< Why GCC's build is the one that is judged.
  std::vector<SourceFile> sources;  ///< The student's files, headers too; only these get blamed.
  std::vector<MissingReturn> missing_returns;
  Recipe recipe;
};

/// A submission may hold several allocators: a first-fit and a best-fit pair, a collector.
struct Part {
  std::string name;  ///< Empty if it is the only one.
  Build build;
  /// Set where the course also builds for i386. Throws UserError naming the package to install.
  std::function<Build()> build_i386;
  /// Courses use GCC, which makes some choices that C leaves open, such as the order of
  /// evaluation, otherwise than Clang. Null unless Clang built it. Throws UserError.
  using GccBuilder = std::function<Build(bool narrow)>;
  GccBuilder build_with_gcc;
  GccBuilder build_with_optimising_gcc;  ///< Null unless the author's build optimises.
  /// With -DNDEBUG. Null for a variant. Throws UserError.
  std::function<Build(bool narrow)> build_without_assertions;
  /// The same module at -O2 and unwatched, for timing. Null for a variant. Throws UserError.
  std::function<Build()> build_optimised;
  bool assumes_32_bits = false;  ///< The compiler saw pointers cut to 32 bits.
  bool has_build_file = false;
};

struct Prepared {
  std::string subject;  ///< As the user named it.
  std::string lab_name;
  std::shared_ptr<const Lab> lab;  ///< Null for a variant.
  std::vector<Part> parts;
  std::vector<std::string> tiers;  ///< The optional tiers that were attempted.
  std::vector<Note> notes;         ///< Which file was chosen, what was not attempted.
  std::shared_ptr<WorkFolder> work;
};

/// The words that start the 32-bit driver. Throws UserError naming the package to install.
const std::vector<std::string>& i386_driver();

/// Finds the lab (unless `lab` names one) and the files, and compiles. Throws UserError.
/// `bits` is 32 or 64, or 0 to leave the word size to the lab and the submission's build files.
Prepared prepare(const std::string& subject, const std::string& lab, std::uint64_t bits = 0);

}  // namespace heapvet
