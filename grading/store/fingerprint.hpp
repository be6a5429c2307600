#pragma once

#include "checker/lab/lab.hpp"
#include "grading/roster/roster.hpp"

namespace heapvet {

/// A hash of contents, never of dates or of where things are kept. It tells what changed; it is
/// no defence, as a student who forged a match would only keep the old result.
class Fingerprint {
 public:
  Fingerprint& add(std::string_view text);
  /// A file, or a folder with all but its .git. Links count by their text.
  Fingerprint& add_path(const fs::path& path);
  Fingerprint& add(const HandIn& submission);
  Fingerprint& add(const Lab& lab);

  std::string text() const;

 private:
  void add_file(const fs::path& file);

  std::uint64_t state_ = 0;
};

/// Of the command, its driver and its labs.
Fingerprint own_fingerprint();

/// Of the compilers and the emulator that can be found.
Fingerprint toolchain_fingerprint();

/// The files that a user's lab is made of, as absolute paths; none for a built-in one.
std::set<fs::path> files_of_lab(const Lab& lab);

}  // namespace heapvet
