#pragma once

#include "bench/detection/mutation/mutate.hpp"
#include "checker/build/prepare.hpp"

namespace heapvet {

/// A correct submission: tests/samples/LAB/NAME.
struct Sample {
  std::string lab;
  fs::path folder;

  std::string name() const { return lab + "/" + folder.filename().string(); }
};

/// By lab. With `only` not empty, those labs alone.
std::map<std::string, std::vector<Sample>> correct_samples(const std::vector<std::string>& only);

struct Mutant {
  /// A hash of the sample, the line's text and the change, so edits elsewhere leave it alone.
  std::string id;
  Sample sample;
  fs::path file;  ///< Within the sample.
  unsigned line = 0;
  std::string change;  ///< The line, with `[old => new]` in it.
  Mutation mutation;

  /// Writes the whole submission into an empty folder.
  void write_to(const fs::path& folder) const;
};

/// All the mutants of these samples, in an order that only their ids and `draw` decide.
std::vector<Mutant> drawn_mutants(const std::vector<Sample>& samples, std::uint64_t draw);

/// A sample of an arena library brings its own lab file. Throws UserError.
inline Prepared prepare_sample(const fs::path& folder) {
  const fs::path lab = folder / "lab.toml";
  return prepare(folder, fs::exists(lab) ? lab.string() : "");
}

/// "equivalent", "legal" or "missed", by a mutant's id.
using Labels = std::map<std::string, std::string>;

/// From bench/detection/survivors.toml. Throws UserError.
Labels read_labels();

}  // namespace heapvet
