#pragma once

#include <vector>

#include "base/files.hpp"
#include "harness/trace/trace.hpp"
#include "invariants/rule.hpp"

namespace heapvet {

/// Where a campaign keeps all that it has learnt. Each file stands alone, so a kill spoils none.
class CampaignFolder {
 public:
  /// Creates `out`, by default a folder in the cache that belongs to the subject.
  CampaignFolder(const std::string& subject, const fs::path& out);

  const fs::path& path() const { return path_; }
  fs::path corpus() const { return absolute_ / "corpus"; }
  fs::path found() const { return absolute_ / "found"; }
  fs::path logs() const { return absolute_ / "logs"; }

  std::size_t inputs() const;
  void keep_found(const Rule& rule, const Trace& trace) const;
  /// Every trace that ever broke a rule, the shortest first.
  std::vector<Trace> found_traces() const;

 private:
  fs::path path_;
  fs::path absolute_;
};

/// The files directly in a folder that are not hidden, in order; none if it does not exist.
std::vector<fs::path> files_directly_in(const fs::path& folder);

/// Writes the trace into a corpus, in the fuzzer's encoding.
void keep_input(const fs::path& corpus, const Trace& trace);

}  // namespace heapvet
