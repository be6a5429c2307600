#pragma once

#include "grading/store/result.hpp"

namespace heapvet {

/// One of `count` equal slices of a class, numbered from 1.
struct Shard {
  std::size_t number = 1;
  std::size_t count = 1;

  bool holds(std::size_t index) const { return index % count == number - 1; }
  /// "2-of-8"
  std::string name() const;
};

/// Reads "I/N". Throws UserError.
Shard parse_shard(const std::string& text);

/// Notes in `out` that the shard is complete. `grading` is a fingerprint of the class and the
/// options, on which all shards must agree.
void record_shard(const Shard& shard, const std::string& grading,
                  const std::vector<StudentResult>& results, const fs::path& out);
void forget_shard(const Shard& shard, const fs::path& out);

/// Gathers the results of a whole set of shards into `out`. Throws UserError naming what is
/// missing or does not belong.
std::vector<StudentResult> merge_shards(const std::vector<fs::path>& folders, const fs::path& out);

}  // namespace heapvet
