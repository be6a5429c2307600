#pragma once

#include "checker/verdict/report.hpp"
#include "host/protocol/jobs.hpp"

namespace heapvet {

/// A fault that a second opinion did not bear out, with the build that has it.
struct Overruled {
  Build build;
  Problem problem;
  OnlyWith cause;
};

/// What a search of one allocator found.
struct PartSearch : SearchJob::Answer {
  bool killed_driver = false;
  std::vector<Overruled> overruled;
  bool passes_without_assertions = false;

  bool fails() const;
};

/// Decides which findings count against an allocator, and which build of it is judged.
///
/// A course builds with GCC, perhaps for 32 bits, and its heap may start zeroed. We build with
/// Clang for 64, and dirty the heap. So a failure gets a second opinion from each way in which the
/// author's build may differ. A fault that the author would not see becomes a warning that names
/// its cause. The Judge runs nothing itself. It asks for experiments through the three virtual
/// functions, which the driver performs in a check, and a table in the unit tests.
class Judge {
 public:
  virtual ~Judge() = default;

  /// Searches one allocator, and leaves the build that was judged in `part.build`.
  /// Throws UserError if there can be no verdict.
  PartSearch search_part(Part& part, const SearchJob& job);

  /// Plays traces on the build that `search_part` would judge, and leaves that in `part.build`.
  ReplayJob::Answer play_on_target(Part& part, const std::vector<Trace>& traces);

  /// The driver's death counts against the allocator only if its last trace alone fails again.
  std::optional<Play> repeat_death(const Build& build, const Trace& last_trace);

 protected:
  /// Throws DriverDied.
  virtual PartSearch search(const Build& build, const SearchJob& job) = 0;
  virtual ReplayJob::Answer play(const Build& build, const std::vector<Trace>& traces) = 0;
  /// Throws UserError if this machine cannot run 32-bit code.
  virtual void require_i386() = 0;

 private:
  PartSearch search_build(const Build& build, const SearchJob& job);
  bool gets_much_further(const Part& part, const Build& narrow, const SearchJob& job);
  PartSearch search_either_width(Part& part, const SearchJob& job);
  void search_touching_mappings(Part& part, const SearchJob& job, PartSearch& found);
  void play_on_touching_mappings(Part& part, const std::vector<Trace>& traces,
                                 ReplayJob::Answer& usual);
  void search_odd_start(const Part& part, const SearchJob& job, PartSearch& found);
  bool passes_without_assertions(const Part& part, const PartSearch& found, const SearchJob& job);
  bool keep_shared_faults(const Part& part, const Build& other, OnlyWith cause,
                          const SearchJob& job, PartSearch& found);
  bool fails_when_optimised(const Part& part, const PartSearch& found);
  void consult(Part& part, std::optional<Build> other, OnlyWith cause, const SearchJob& job,
               PartSearch& found);
  bool depends_on_build(const Part& part, const std::vector<Trace>& traces,
                        const std::vector<Play>& usual);
};

}  // namespace heapvet
