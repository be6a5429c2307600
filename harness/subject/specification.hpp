#pragma once

// Public interface: build on this header.

#include <array>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "harness/trace/trace.hpp"
#include "invariants/model/model.hpp"

namespace heapvet {

/// "zero-size", "huge-size" and so on: stable, for lab files and JSON.
std::string_view name_of(Trigger trigger);
std::optional<Trigger> trigger_named(std::string_view name);

/// A lab's policy on one edge case.
enum class Stance {
  Never,     ///< Not tried, and skipped in a trace. An OS refusal can still come from the budget.
  Optional,  ///< Tried; whatever goes wrong after it is a warning.
  Required,  ///< An ordinary call.
};

/// What a free of anything but a live payload must do.
enum class BadFree {
  Ignored,  ///< Nothing.
  Refused,  ///< Say so, by its result or by exiting with a failure status.
};

struct OsSpecification {
  Bytes budget = Bytes{256} << 20U;  ///< The most that the subject may hold at once.
  Address break_start = 0;           ///< Where the course's heap sits, if that matters.
  bool dirty_break = false;          ///< The break's memory is a course's array, not fresh pages.
  bool init_resets_break = false;    ///< The course's driver empties the heap before each init.
  bool may_borrow = true;            ///< Whether payloads may come from libc's malloc.
  /// With `dirty_break`: the array is zero at first, and keeps what is written when it is emptied.
  bool zero_until_used = false;
  /// A new mapping lies right below the last, as on Linux. A hole between them shows more overruns.
  bool mappings_touch = false;
  bool lends_oddly =
      false;  ///< What is borrowed starts at an odd address, as an array of char may.
};

/// What is demanded of a subject: by its lab, or by its variant's description.
struct Specification {
  std::set<Op> operations = {Op::Malloc, Op::Free};  ///< Add Init if `init` can be called.
  std::map<Trigger, Stance> stances;                 ///< Never, where not given.
  std::map<std::string, Severity> severities;        ///< By rule name, where not the rule's own.
  std::vector<ModelChoice> models;
  OsSpecification os;

  Bytes alignment = 8;
  bool small_blocks_align_less = false;  ///< As in C23: 4 bytes need only be 4-aligned.
  Bytes largest_request = Bytes{1} << 20U;
  Bytes widest_request = ~Bytes{0};  ///< The most that the subject's size type can hold.
  bool fixed_arena = false;          ///< It can run out; only a model can say that it had not.
  bool reuses_memory = true;
  bool interior_free_frees = false;
  bool may_keep_garbage = false;  ///< Its collector is conservative about more than our roots.
  BadFree bad_free = BadFree::Ignored;
  std::string bad_free_message;  ///< What it must print before such an exit.

  std::vector<Setup> setups;  ///< Worth searching; the first serves a trace with no `init`.
  std::vector<Bytes> sizes;   ///< Boundaries worth searching, with their neighbours.

  /// A request above `largest_request` but within this is too dear to try often, and yet is no edge
  /// case: what goes wrong with it counts.
  Bytes largest_possible = 0;
  /// Init may fail or stop on a length that 16 does not divide.
  bool may_refuse_odd_lengths = false;
  std::uint8_t status_byte = 0;  ///< A word of these marks a block as used; 0 if none does.

  /// Whether a model decides if a fixed arena's NULL was needless.
  bool has_model_of_nulls() const;
  bool offers(Op op) const { return operations.contains(op); }
  Stance stance(Trigger trigger) const;
  Severity severity(const Rule& rule) const;
};

}  // namespace heapvet
