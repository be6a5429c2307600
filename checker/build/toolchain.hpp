#pragma once

#include <optional>

#include "base/error.hpp"
#include "base/files.hpp"
#include "base/lists.hpp"
#include "checker/syntax/outline.hpp"

namespace heapvet {

using Flags = std::vector<std::string>;

/// A compiler's or a linker's complaint, on which another reading may do better.
class BuildFailure : public UserError {
 public:
  struct Kind {
    bool linking = false;        ///< Everything compiled, but a symbol is missing.
    bool in_adapter = false;     ///< The submission compiles by itself.
    bool cuts_pointers = false;  ///< The compiler refused to cast a pointer to a 32-bit integer.
  };

  BuildFailure(const std::string& message, Kind what_kind) : UserError(message), kind(what_kind) {}
  BuildFailure reworded(const std::string& message) const { return {message, kind}; }

  /// Whether the compiler's diagnostics, which the message quotes, point into this file.
  bool points_into(const fs::path& file) const {
    return std::string_view(what()).find("\n" + file.string() + ":") != std::string_view::npos;
  }

  Kind kind;
};

enum class Target { Watched, WatchedI386, Optimised };

/// One way to take a source file.
struct Reading {
  bool gcc = false;
  bool cxx = false;
  bool newest = false;       ///< C23 or C++20, where the others are lenient towards old code.
  bool c99_inline = false;   ///< `extern inline` makes a definition, as it does since C99.
  std::string optimisation;  ///< For GCC; empty is -O0.
  bool common = false;       ///< A variable with no initialiser may be defined by several files.
};

/// The Clang that built heapvet, else the newest on PATH.
std::optional<fs::path> find_clang();

/// The installed ones, the likeliest first.
std::vector<Reading> readings_to_try(bool named_cxx, const Outline& outline);

/// The compiler and the linker for one Reading and Target. It knows the flags that make old course
/// code compile and that send each access to the driver. A submission can make a compiler read
/// files or run for ever, so each run is confined to one folder and limited in time and memory.
class Toolchain {
 public:
  /// Throws UserError, naming the package, if something that the target needs is missing.
  Toolchain(Reading reading, Target target, fs::path folder);

  const Reading& reading() const { return reading_; }
  std::string compiler_name() const;

  Flags language_flags(bool cxx) const;
  Flags watching_flags(bool check_indices) const;
  Flags unwatched_flags() const;
  /// Those that any build of the module needs, a reproducer's too.
  Flags link_flags(bool cxx) const;

  /// These throw BuildFailure with the tool's message. `compile` gives the warnings.
  std::string preprocess(const fs::path& source, Flags flags) const;
  std::string compile(const fs::path& source, Flags flags, const fs::path& object) const;
  void link(const std::vector<fs::path>& objects, bool cxx, const fs::path& module) const;

 private:
  struct Output {
    std::string text;
    std::string warnings;
  };

  Output run(const fs::path& program, Flags arguments) const;

  Reading reading_;
  Target target_;
  fs::path folder_;
  fs::path compiler_;
};

}  // namespace heapvet
