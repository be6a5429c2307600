#include "harness/search/search.hpp"

#include <chrono>
#include <ctime>

#include "harness/compose/composer.hpp"
#include "harness/compose/mutator.hpp"
#include "harness/guard/work.hpp"
#include "harness/search/corpus.hpp"
#include "harness/search/probes.hpp"

namespace heapvet {
namespace {

using namespace tuning;

/// Coverage-guided random testing that depends on nothing but its seed.
///
/// It plays short traces first, then each trigger, then the directed tests. After that it mixes new
/// traces with variations of those that took a new path. A trace is played while it is written, so
/// its sizes can come from the present heap. Findings go to `Problems`. The numbers are in
/// tuning.hpp.
class Search {
 public:
  Search(Runner& runner, const SearchOptions& options)
      : runner_(runner),
        meter_(runner.meter()),
        specification_(runner.specification()),
        options_(options),
        steering_(runner.stances()),
        random_(options.seed),
        composer_(specification_, steering_, random_, options.guided ? &runner : nullptr),
        problems_(runner, steering_, options.blocks_since) {}

  SearchResult run() {
    const ScopedTimeout timeout(meter_, gauge_first_call());
    finish();
    while (result_.traces < kShortTraces && !is_phase_over(0))
      play_new(1 + result_.traces / kShortTracesPerLength);
    if (options_.guided) try_each_trigger();
    if (options_.guided) play_directed_tests();
    light_.work = heavy_.work = 0;
    while (!is_spent()) play_one_in(corpus_most_behind());
    result_.problems = problems_.distinct();
    result_.symptoms = problems_.symptoms();
    return std::move(result_);
  }

 private:
  using Clock = std::chrono::steady_clock;

  bool is_spent() const {
    if (options_.first_only && problems_.fails()) return true;
    if (options_.seconds > 0) {
      return std::chrono::duration<double>(Clock::now() - started_).count() >= options_.seconds;
    }
    const std::uint64_t budget =
        options_.budget / (problems_.corrupts() ? kBudgetCutOnCorruption : 1);
    return std::max({result_.calls, result_.traces, work_ / kStepsPerBudgetedCall}) >= budget;
  }

  /// The opening phases play a fixed number of traces, which a dear start would make unaffordable.
  bool is_phase_over(std::uint64_t work_at_start, std::uint64_t parts = 1) const {
    const std::uint64_t share = options_.budget * kStepsPerBudgetedCall / kPhasesPerBudget / parts;
    return is_spent() || (start_is_dear_ && work_ - work_at_start > share);
  }

  Corpus& corpus_most_behind() {
    return *std::min({&light_, &crowded_, &heavy_}, [](const Corpus* left, const Corpus* right) {
      return left->work * right->share < right->work * left->share;
    });
  }

  void play_one_in(Corpus& corpus) {
    corpus_ = &corpus;
    if (!corpus.kept.empty() && random_.one_in(2) && !start_is_dear_) return play_variation();
    if (&corpus == &light_) return play_new(kLeastMoves + random_.up_to_any_scale(kLightMoves));
    play_new(random_.one_in(kLongOdds) ? kLongMoves
                                       : kLeastMoves + random_.up_to_any_scale(kUsualMoves));
  }

  /// Some allocators set up a great deal on their first call. That must not look like a hang, so
  /// this times a first call and returns the timeout for the rest of the search.
  unsigned gauge_first_call() {
    const ScopedTimeout timeout(meter_, ScopedTimeout::kFull);
    const std::uint64_t before = meter_.steps;
    begin({});
    composer_.free(trace_.calls, composer_.allocate(trace_.calls, 1));
    play_pending();
    start_is_dear_ = meter_.steps - before > kDearStart;
    const std::uint64_t needed = going_ ? (meter_.steps - before) / kFirstCallStepsPerLevel : 0;
    return static_cast<unsigned>(
        std::clamp<std::uint64_t>(needed, ScopedTimeout::kShort, ScopedTimeout::kFull));
  }

  void try_each_trigger() {
    for (std::size_t index = 0; index < kTriggerCount; ++index) {
      const auto trigger = static_cast<Trigger>(index);
      const std::uint64_t work_at_start = work_;
      for (unsigned count = 0; count < kTracesPerTrigger; ++count) {
        if (is_phase_over(work_at_start, 2) || !steering_.tries(trigger)) break;
        begin(first_setup({}, specification_));
        compose(random_.below(kMovesBeforeTrigger));
        composer_.provoke(trace_.calls, trigger);
        compose(random_.below(kMovesAfterTrigger));
        finish();
      }
    }
  }

  void play_directed_tests() {
    if (specification_.fixed_arena) {
      for (const Setup& setup : specification_.setups) {
        capacities_.push_back(fresh_capacity(runner_, setup));
      }
    }
    const std::vector<Trace> tests =
        set_pieces(specification_, capacities_.empty() ? 0 : capacities_[0]);
    const std::uint64_t work_at_start = work_;
    for (const Trace& test : tests) {
      // Most bugs need no directed test, and should not wait for them all.
      while (light_.work < heavy_.work && !is_spent() && !start_is_dear_) play_one_in(light_);
      if (is_phase_over(work_at_start)) return;
      corpus_ = &heavy_;
      begin({});
      trace_.calls = test.calls;
      play_pending();
      finish();
    }
  }

  /// At random, but only heavy traces get a large arena as often as a small one.
  std::size_t choose_setup() {
    const std::vector<Setup>& setups = specification_.setups;
    if (start_is_dear_)
      return static_cast<std::size_t>(std::ranges::min_element(setup_work_) - setup_work_.begin());
    std::size_t chosen = random_.index(setups.size());
    for (int draw = 0; draw < 2 && corpus_ != &heavy_ && !setups.empty(); ++draw) {
      const std::size_t other = random_.index(setups.size());
      if (setups[other].length < setups[chosen].length && setups[chosen].length > kQuickArena)
        chosen = other;
    }
    return chosen;
  }

  void play_new(std::uint64_t length) {
    const std::vector<Setup>& setups = specification_.setups;
    const std::size_t chosen = choose_setup();
    const Setup setup = setups.empty() ? Setup{} : setups[chosen];
    const std::uint64_t work_before = work_;
    if (start_is_dear_ && setups.size() < 2) length += kLongMoves;
    begin(setup);
    if (steering_.tries(Trigger::OsRefusal) && random_.one_in(kEarlyRefusalOdds)) {
      trace_.calls.push_back({Op::FailOs, kNull, kNull, random_.between(1, 3), random_.below(2)});
    }
    if (chosen != 0)
      trace_.calls.push_back({Op::Init, kNull, kNull, setup.length, setup.basic_block});
    if (random_.one_in(kUniformFillOdds)) {
      const auto fill = random_.pick<Bytes>({0x00, 0x00, 0xFF, 0x01, 0x41, 0x10});
      trace_.calls.push_back({Op::Fill, kNull, kNull, fill});
    }
    // What a fresh arena served, it must serve again once all is freed.
    Bytes capacity = chosen < capacities_.size() ? capacities_[chosen] : 0;
    if (!random_.one_in(capacity > kSlowCapacity ? kSlowCapacityOdds : 2)) capacity = 0;
    if (capacity != 0) composer_.free(trace_.calls, composer_.allocate(trace_.calls, capacity));
    compose(length);
    if (capacity != 0 || random_.one_in(kFreeAllOdds)) {
      composer_.free_all(trace_.calls);
      if (capacity != 0) composer_.allocate(trace_.calls, capacity);
      compose(random_.below(4));
    }
    finish();
    setup_work_[chosen] += work_ - work_before;
  }

  /// A trace that took a new path, perhaps changed a little, and then taken further.
  void play_variation() {
    Trace trace = random_.pick(corpus_->kept);
    if (random_.one_in(2)) mutate(trace, specification_, random_.next(), corpus_->weight);
    begin(first_setup(trace, specification_));
    for (const Call& call : trace.calls) {
      if (!steering_.is_plain(call) && !is_ordinary(call)) continue;
      composer_.follow(call);
      if (call.op == Op::Malloc && random_.one_in(4)) composer_.sizes().favour(call.size);
      trace_.calls.push_back(call);
    }
    compose(2 + random_.up_to_any_scale(kUsualMoves));
    finish();
  }

  bool is_ordinary(const Call& call) const {
    const auto trigger = steering_.trigger_of(call);
    return steering_.permits(call) && (!trigger || steering_[*trigger] == Stance::Required);
  }

  void begin(const Setup& setup) {
    work_at_begin_ = meter_.work();
    calls_at_begin_ = runner_.calls_made();
    composer_.restyle(setup, corpus_->weight);
    trace_.calls.clear();
    played_ = 0;
    novel_length_ = 0;
    going_ = true;
    problems_.begin_trace();
    runner_.begin();
  }

  void compose(std::uint64_t moves) {
    for (play_pending(); moves > 0 && going_; --moves) {
      composer_.compose(trace_.calls);
      play_pending();
    }
  }

  void play_pending() {
    while (going_ && played_ < trace_.calls.size()) {
      const Call& call = trace_.calls[played_++];
      meter_.last_call_path = 0;
      going_ = runner_.step(call);
      result_.served |= assigns(call.op) && runner_.last_result() != 0;
      if (options_.guided && played_ <= corpus_->longest_kept && meter_.last_call_path != 0)
        note_path(meter_.last_call_path);
    }
    going_ &= meter_.work() - work_at_begin_ <
              kDefaultBudget * kStepsPerBudgetedCall / kLeastTracesPerBudget;
  }

  /// The set of basic blocks that a call ran tells its merge case and list position apart.
  void note_path(std::uint64_t path) {
    auto seen = seen_paths_[static_cast<std::size_t>(Random::mix(path) % kPathSlots)];
    if (!seen) {
      seen = true;
      novel_length_ = played_;
    }
  }

  void finish() {
    trace_.calls.resize(played_);
    const std::vector<Finding>& findings = runner_.finish();
    ++result_.traces;
    const std::uint64_t calls = runner_.calls_made() - calls_at_begin_;
    const std::uint64_t work = meter_.work() - work_at_begin_ + kStepsOfHarnessPerCall * calls;
    result_.calls += calls;
    work_ += work;
    corpus_->work += work;
    if (options_.progress && result_.traces % 1024 == 0) options_.progress(result_.calls);
    const bool sound = std::ranges::none_of(findings, &Finding::ruins_heap);
    if (novel_length_ != 0 && sound) corpus_->keep(trace_, novel_length_, random_);
    problems_.end_trace(!sound);
    if (findings.empty()) return;
    if (!sound && findings[0].severity == Severity::Fault) ++result_.failing_traces;

    const std::clock_t ticks = problems_.fails() ? 0 : std::clock() - cpu_started_;
    problems_.consider(trace_, findings);
    if (problems_.fails() && !result_.calls_to_first) {
      result_.calls_to_first = result_.calls;
      result_.cpu_seconds_to_first = static_cast<double>(ticks) / CLOCKS_PER_SEC;
    }
  }

  Runner& runner_;
  Meter& meter_;
  const Specification& specification_;
  const SearchOptions& options_;
  Stances steering_;
  Random random_;
  Composer composer_;
  Problems problems_;
  SearchResult result_;

  const Clock::time_point started_ = Clock::now();
  const std::clock_t cpu_started_ = std::clock();
  std::uint64_t work_ = 0;
  bool start_is_dear_ = false;
  std::vector<std::uint64_t> setup_work_ =
      std::vector<std::uint64_t>(std::max<std::size_t>(specification_.setups.size(), 1));
  std::vector<Bytes> capacities_;  ///< By set-up, for a fixed arena.
  Corpus light_{.weight = Weight::Light, .share = kLightShares, .longest_kept = kLongestLightKept};
  Corpus crowded_{.weight = Weight::Crowded, .share = 1, .longest_kept = kLongestKept};
  Corpus heavy_{.weight = Weight::Heavy, .share = 1, .longest_kept = kLongestKept};
  Corpus* corpus_ = &light_;
  std::vector<bool> seen_paths_ = std::vector<bool>(kPathSlots);

  Trace trace_;
  std::size_t played_ = 0;  ///< The calls after these are pending.
  bool going_ = false;
  std::uint64_t work_at_begin_ = 0;
  std::uint64_t calls_at_begin_ = 0;
  std::size_t novel_length_ = 0;
};

}  // namespace

SearchResult search(Runner& runner, const SearchOptions& options) {
  return Search(runner, options).run();
}

}  // namespace heapvet
