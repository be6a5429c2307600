#include "harness/search/shrinker.hpp"

#include "harness/guard/work.hpp"
#include "invariants/assert.hpp"

namespace heapvet {
namespace {

/// In steps: about a third of a second. A long trace also gets a number of whole plays.
constexpr std::uint64_t kShrinkingWork = 100'000'000;
constexpr std::uint64_t kLeastPlays = 300;
/// What copying and tidying a candidate costs per call, and what judging one of its calls costs.
constexpr std::uint64_t kStepsPerCallCopied = 20, kShrinkStepsPerCall = 100;
/// Passes that try every pair of calls wait until the trace is this short.
constexpr std::size_t kShortTrace = 16;

/// Reduces a failing trace by delta debugging. It removes runs of calls, halving their length, and
/// keeps any candidate that still shows the finding. Then it turns operations into plainer ones,
/// folds two blocks into one and lowers sizes by bisection, until a round changes nothing.
///
/// Each candidate costs a whole play, so the work is limited. The result is a local minimum.
class Shrinker {
 public:
  Shrinker(Runner& runner, Trace trace, Finding finding)
      : runner_(runner), wanted_(std::move(finding)), best_(std::move(trace)) {}

  Trace run() {
    const std::uint64_t before = work();
    limit_ = before + kShrinkingWork;
    if (!accept(best_.calls)) return best_;
    limit_ += std::min((work() - before) * kLeastPlays, 4 * kShrinkingWork);
    for (std::vector<Call> last; last != best_.calls && work() < limit_;) {
      last = best_.calls;
      remove_runs();
      simplify_operations();
      if (last != best_.calls) continue;
      fold_allocations();
      if (last == best_.calls) lower_numbers();
    }
    return best_;
  }

 private:
  std::uint64_t work() const {
    return runner_.meter().work() + runner_.calls_made() * kShrinkStepsPerCall;
  }
  std::size_t length() const { return best_.calls.size(); }

  static std::vector<Call> without(std::vector<Call> calls, std::size_t from, std::size_t count) {
    HEAPVET_ASSERT(from < calls.size());
    const auto first = calls.begin() + static_cast<std::ptrdiff_t>(from);
    calls.erase(first, first + static_cast<std::ptrdiff_t>(std::min(count, calls.size() - from)));
    return calls;
  }

  /// Keeps the candidate, up to the call that shows the finding, if it still does.
  bool accept(std::vector<Call> calls) {
    if (work() >= limit_) return false;
    Trace candidate = tidy({std::move(calls)});
    runner_.meter().overhead += kStepsPerCallCopied * candidate.calls.size();
    const Finding* const finding = find_like(runner_.play(candidate), wanted_);
    if (finding == nullptr) return false;
    // As a malloc of the largest size, an unchecked product would be lost behind that other bug.
    const bool keeps_overflow = wanted_.trigger != Trigger::CallocOverflow || !finding->trigger ||
                                finding->trigger == wanted_.trigger;
    if (!keeps_overflow) return false;
    wanted_.severity = finding->severity;
    candidate.calls.resize(std::min(candidate.calls.size(), finding->call + 1));
    best_ = std::move(candidate);
    return true;
  }

  template <class Change>
  bool accept_changed(std::size_t index, const Change& change) {
    if (index >= length()) return false;
    std::vector<Call> calls = best_.calls;
    change(calls[index]);
    return calls[index] != best_.calls[index] && accept(std::move(calls));
  }

  void remove_runs() {
    for (std::size_t run = std::bit_floor(length()); run > 0; run /= 2) {
      for (std::size_t from = 0; from < length() && work() < limit_;) {
        if (!accept(without(best_.calls, from, run))) from += run;
      }
    }
    for (std::size_t first = 0; first < length() && length() <= kShortTrace; ++first) {
      for (std::size_t second = first + 1; second < length(); ++second) {
        accept(without(without(best_.calls, second, 1), first, 1));
      }
    }
  }

  void simplify_operations() {
    for (std::size_t index = 0; index < length() && work() < limit_; ++index) {
      const Call call = best_.calls[index];
      if (call.op == Op::Realloc && call.other != kNull) {
        replace_realloc(index);
      } else if (assigns(call.op)) {
        accept_changed(index, [](Call& c) { c = {Op::Malloc, c.block, kNull, request_of(c)}; });
      } else if (call.op == Op::FreeAgain || call.op == Op::FreeInside) {
        accept_changed(index, [](Call& c) { c = {Op::Free, c.block}; });
      } else if (call.op == Op::Link && call.other != kNull) {
        // If a root will do in its place, the chain that led here can go.
        accept_changed(index, [](Call& c) { c = {Op::Root, c.other, kNull, 0, c.extra}; });
      } else if (call.op == Op::MoveBreak && call.size > 16) {
        accept_changed(index, [](Call& c) { c.size = 16; });  // No less: it must stay aligned.
      } else if (call.op == Op::Init) {
        accept_changed(index, [](Call& c) { c = {Op::Init}; });
      }
    }
  }

  /// As one malloc of the new size, as a free, or as the malloc and the free that it may amount to.
  void replace_realloc(std::size_t index) {
    const Call call = best_.calls[index];
    std::vector<Call> calls = without(best_.calls, index, 1);
    for (std::size_t earlier = index; earlier-- > 0;) {
      if (!assigns(calls[earlier].op) || calls[earlier].block != call.other) continue;
      calls[earlier] = {Op::Malloc, call.block, kNull, call.size};
      if (accept(calls)) return;
      break;
    }
    if (accept_changed(index, [](Call& c) { c = {Op::Malloc, c.block, kNull, c.size}; })) return;
    if (accept_changed(index, [](Call& c) { c = {Op::Free, c.other}; })) return;
    calls = best_.calls;
    constexpr BlockId kMoved = kNull - 1;
    for (std::size_t later = index + 1; later < calls.size(); ++later) {
      if (calls[later].block == call.block) calls[later].block = kMoved;
      if (calls[later].other == call.block) calls[later].other = kMoved;
    }
    calls[index] = {Op::Free, call.other};
    calls.insert(calls.begin() + static_cast<std::ptrdiff_t>(index),
                 {Op::Malloc, kMoved, kNull, call.size});
    accept(calls);
  }

  /// Two blocks that only take up room may as well be one.
  void fold_allocations() {
    for (std::size_t gone = 0; gone < length() && work() < limit_; ++gone) {
      for (std::size_t grown = gone > 3 ? gone - 3 : 0; grown < std::min(gone + 4, length());
           ++grown) {
        for (const Bytes metadata : {0U, 8U, 16U, 24U, 32U}) {
          if (std::max(gone, grown) >= length() || gone == grown) break;
          std::vector<Call> calls = best_.calls;
          if (calls[gone].op != Op::Malloc || calls[grown].op != Op::Malloc) break;
          const Bytes unit = std::max<Bytes>(runner_.specification().alignment, 1);
          calls[grown].size += (calls[gone].size + unit - 1) / unit * unit + metadata;
          accept(without(std::move(calls), gone, 1));
        }
      }
    }
  }

  /// `set(value)` tries a lower number. Small round ones come first, then bisection.
  template <class Set>
  void lower(Bytes value, const Set& set) {
    Bytes fails = 0;
    for (const Bytes small : {1U, 8U, 16U, 24U, 32U, 64U}) {
      if (small >= value || set(small)) return;
      fails = small;
    }
    if (value > runner_.specification().largest_request) {
      // The edge between huge sizes that fail and those that do not is no clearer than the largest.
      if (!set(runner_.specification().largest_request)) {
        if (value != runner_.stances().widest_request()) set(runner_.stances().widest_request());
        return;
      }
      value = runner_.specification().largest_request;
    }
    while (value - fails > 1 && work() < limit_) {
      const Bytes middle = fails + (value - fails) / 2;
      (set(middle) ? value : fails) = middle;
    }
  }

  /// Blocks of one size may have to stay equal, so they are lowered together.
  void lower_equal_sizes() {
    std::multiset<Bytes, std::greater<>> sizes;
    for (const Call& call : best_.calls) {
      if (assigns(call.op)) sizes.insert(call.size);
    }
    for (auto size = sizes.begin(); size != sizes.end(); size = sizes.upper_bound(*size)) {
      if (sizes.count(*size) == 1) continue;
      const std::vector<Call> original = best_.calls;
      lower(*size, [&](Bytes value) {
        std::vector<Call> calls = original;
        for (Call& call : calls)
          call.size = assigns(call.op) && call.size == *size ? value : call.size;
        return accept(std::move(calls));
      });
    }
  }

  void lower_numbers() {
    lower_equal_sizes();
    // In a long trace of like calls, one odd size would only obscure the pattern.
    for (std::size_t index = 0; index < length() && length() <= 2 * kShortTrace; ++index) {
      const Call call = best_.calls[index];
      if (call.op == Op::Init || call.op == Op::Fill || call.op == Op::MoveBreak) continue;
      if (!assigns(call.op)) accept_changed(index, [](Call& c) { c.extra = 0; });
      if (call.op == Op::Link) accept_changed(index, [](Call& c) { c.size = 0; });
      for (Bytes Call::* number : {&Call::size, &Call::extra}) {
        if (index >= length()) break;
        lower(best_.calls[index].*number, [&](Bytes value) {
          return accept_changed(index, [&](Call& c) { c.*number = value; });
        });
      }
    }
  }

  Runner& runner_;
  Finding wanted_;
  Trace best_;
  std::uint64_t limit_ = 0;
};

}  // namespace

Trace shrink(Runner& runner, const Trace& trace, const Finding& finding) {
  return Shrinker(runner, trace, finding).run();
}

}  // namespace heapvet
