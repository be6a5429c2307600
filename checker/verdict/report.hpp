#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "checker/build/prepare.hpp"

namespace heapvet {

struct Location {
  std::string file;  ///< A SourceFile's `shown`.
  unsigned line = 0;
  std::string function;
  std::string note;              ///< Why it is suspected.
  bool reads_unwritten = false;  ///< It read heap bytes that the allocator never wrote.
};

/// What a fault needs that the author's own build does not have. Such a fault is only a warning.
enum class OnlyWith { WidePointers, Clang, DirtyHeap, OddStart };

/// A finding that a fresh process confirmed, with its shortest trace and its suspects.
struct ReportedFinding {
  const Rule* rule = nullptr;
  Severity severity = Severity::Fault;
  std::optional<Trigger> trigger;
  std::optional<OnlyWith> only_with;
  std::string message;
  std::size_t part = 0;               ///< Index into the Prepared's parts.
  std::set<std::size_t> other_parts;  ///< Those that share the code, and so the finding.
  Trace trace;
  Extent bytes;  ///< The guilty ones, at the addresses that every replay has.
  std::optional<Location> location;
  std::vector<Location> related;
  std::size_t loop_reads = 0;        ///< For a hang: the words that its loop keeps reading.
  bool own_checker_accepts = false;  ///< The submission's heap checker misses this.
  std::string output;                ///< The end of what the submission printed.
  fs::path input;                    ///< For replay, the file that it came from.
  fs::path trace_file;               ///< Empty until saved, like the next.
  fs::path reproducer_file;

  bool is_in(std::size_t index) const { return part == index || other_parts.contains(index); }
};

struct LineRange {
  std::string file;
  unsigned first = 0;
  unsigned last = 0;
  std::string function;
};

enum class Verdict { Pass, Fail, NotChecked };

struct Report {
  std::string subject;
  std::string lab_option;         ///< What --lab was, for the commands that the report suggests.
  std::uint64_t bits_option = 0;  ///< The same for --bits.
  /// Null if it could not be built. Each part's `build` is the one that was judged.
  std::shared_ptr<Prepared> prepared;
  Verdict verdict = Verdict::NotChecked;
  std::string reason;  ///< Why it was not checked.
  bool strict = false;
  std::uint64_t seed = 1;
  std::uint64_t traces = 0;
  std::uint64_t calls = 0;
  double seconds = 0;
  std::vector<ReportedFinding> findings;  ///< The gravest first.
  std::vector<Note> notes;
  std::vector<const Rule*> rules_applied;
  std::vector<LineRange> unreached;
  std::vector<Trace> played;  ///< For replay: the traces, if they are to be shown.

  struct Exhaustive {
    std::uint64_t depth = 0;
    std::uint64_t states = 0;
    std::vector<Bytes> sizes;
  };
  std::optional<Exhaustive> exhaustive;

  /// Whether the finding fails the check.
  bool counts(const ReportedFinding& finding) const;
  bool fails() const;
  bool has_fault_in(std::size_t part) const;
  /// Null if nothing was built.
  const Part* part_of(const ReportedFinding& finding) const;

  /// These two give the verdict. The first also puts the gravest findings first.
  void conclude();
  void give_up(std::string why);
};

}  // namespace heapvet
