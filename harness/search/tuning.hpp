#pragma once

// The numbers that shape a search. Changing one changes the traces that a seed gives, so measure
// the detection power again afterwards. An `Odds` of N means one time in N.

#include "invariants/address.hpp"

namespace heapvet::tuning {

// The budget.

/// A call that takes more steps than this counts as more than one.
inline constexpr std::uint64_t kStepsPerBudgetedCall = 250;
/// What writing and judging a call costs, whatever the subject does.
inline constexpr std::uint64_t kStepsOfHarnessPerCall = 60;
/// A corruption under plain calls hides most other bugs, so the budget is then divided by this.
inline constexpr std::uint64_t kBudgetCutOnCorruption = 8;
/// A trace is cut short at this fraction of the default budget, so that one cannot use it all.
inline constexpr std::uint64_t kLeastTracesPerBudget = 20;
/// The timeout gains a level per this many steps of the first call, which leaves it room to spare.
inline constexpr std::uint64_t kFirstCallStepsPerLevel = 5000;

/// A start that takes more steps than this costs more than the calls of a usual trace. The search
/// then plays fewer and longer traces, and favours the set-ups that are cheap.
inline constexpr std::uint64_t kDearStart = 100'000;
/// With such a start, each opening phase ends once it has used this fraction of the budget.
inline constexpr std::uint64_t kPhasesPerBudget = 16;

// The lengths of traces, in moves of the Composer. A move is a call or a burst of calls.

/// Short traces come first: they find most bugs, and shrink fastest. They slowly get longer.
inline constexpr std::uint64_t kShortTraces = 200, kShortTracesPerLength = 8;
/// Left to chance, an optional trigger comes in only one trace of fifty.
inline constexpr unsigned kTracesPerTrigger = 40;
/// A few moves build a heap for the trigger to meet, and a few more show what it broke.
inline constexpr std::uint64_t kMovesBeforeTrigger = 5, kMovesAfterTrigger = 8;
inline constexpr std::uint64_t kLeastMoves = 6, kUsualMoves = 160;
/// A light trace's calls are so cheap that a short one would be mostly its reset.
inline constexpr std::uint64_t kLightMoves = 400;
/// Some bugs need an old, fragmented heap. Such a trace is dear, so it is rare.
inline constexpr std::uint64_t kLongMoves = 1500, kLongOdds = 100;

// How a new trace begins and ends.

/// Rare, because in most labs all that follows a refusal by the OS is only a warning.
inline constexpr std::uint64_t kEarlyRefusalOdds = 50;
/// Payloads of one byte throughout can pass for a header or a NULL link, which mixed ones cannot.
inline constexpr std::uint64_t kUniformFillOdds = 3;
/// Freeing every block forces every merge.
inline constexpr std::uint64_t kFreeAllOdds = 3;
/// An arena above this size takes longer to prepare than a light trace takes to play.
inline constexpr Bytes kQuickArena = Bytes{16} << 10U;
/// Half the traces on an arena ask for all of it, but fewer where that is slow.
inline constexpr Bytes kSlowCapacity = Bytes{4} << 20U;
inline constexpr std::uint64_t kSlowCapacityOdds = 32;

// Coverage feedback.

/// The bits of the map of paths seen. A collision only loses one trace for the corpus.
inline constexpr std::size_t kPathSlots = std::size_t{1} << 20U;
/// A full corpus replaces a trace at random, which bounds its memory.
inline constexpr std::size_t kMostKept = 1000;
/// A kept trace is played again for each variation, so a long one would waste the budget.
inline constexpr std::size_t kLongestLightKept = 32, kLongestKept = 120;
/// Light traces get this many shares of the work, and the other two weights one each.
inline constexpr std::uint64_t kLightShares = 8;

}  // namespace heapvet::tuning
