#include "harness/run/inspector.hpp"

#include "invariants/contract/rules.hpp"
#include "invariants/heap/check.hpp"
#include "invariants/model/moved_blocks_model.hpp"
#include "invariants/model/reuse_model.hpp"

namespace heapvet {
namespace {

/// A heap of up to this many blocks is walked after every call, a larger one less often, so that
/// the cost of a call stays bounded.
constexpr std::size_t kBlocksWalkedPerCall = 96;
/// A heap this large belongs to a recorded program, whose millions of calls must stay quick.
constexpr std::size_t kLargeHeap = 4096;
constexpr std::uint64_t kStepsPerWalk = 100;
constexpr std::uint64_t kStepsPerBlockWalked = 16;

}  // namespace

Inspector::Inspector(Subject& subject, const Specification& specification, const LiveSet& live,
                     Contract& contract)
    : subject_(subject),
      specification_(specification),
      live_(live),
      contract_(contract),
      guard_(contract.guard()),
      abilities_(subject.abilities()) {
  for (const ModelChoice& choice : specification.models) models_.push_back(make_model(choice));
  if (!specification.reuses_memory) return;
  models_.push_back(std::make_unique<ReuseModel>());
  if (specification.offers(Op::Realloc)) models_.push_back(std::make_unique<MovedBlocksModel>());
}

void Inspector::reset() {
  following_.clear();
  for (const auto& model : models_) {
    model->reset();
    following_.push_back(model.get());
  }
  current_ = nullptr;
  abilities_ = subject_.abilities();
  blocks_at_last_walk_ = calls_since_walk_ = calls_ = 0;
}

bool Inspector::note(Judgement judgement) {
  if (!judgement) return true;
  guard_.incidents.push_back({std::move(*judgement)});
  return !guard_.incidents.back().violation.rule->fatal;
}

bool Inspector::walk(bool after_collection) {
  HeapView& view = views_[current_ == views_.data() ? 1 : 0];
  current_ = nullptr;
  calls_since_walk_ = 0;
  blocks_at_last_walk_ = live_.blocks().size();
  if (!abilities_.view) return true;
  view.clear();
  bool shown = false;
  // The walk bounds itself; this budget is only for an accessor of the student's that loops.
  if (!contract_.run(Bytes{1} << 20U, [&] { shown = subject_.view(view); })) return false;
  if (!shown) return true;
  current_ = &view;
  applied_.note(view, specification_.may_keep_garbage, after_collection);
  blocks_at_last_walk_ = std::max(blocks_at_last_walk_, view.blocks.size());
  guard_.meter().overhead += kStepsPerWalk + kStepsPerBlockWalked * view.blocks.size();

  payloads_.clear();
  for (const LiveBlock& block : live_.blocks()) payloads_.push_back(block.payload);
  auto [structure, payloads] =
      check_heap_and_payloads(view, payloads_, specification_.may_keep_garbage, after_collection);
  return note(std::move(structure)) && note(std::move(payloads));
}

// If the subject's own code fails to show a heap of one block at most, that code is the likelier
// culprit, and it would end every trace at once. So it is not used for the rest of the trace.
bool Inspector::goes_on_without(bool& ability, std::uint64_t steps_before) {
  if (calls_ > 1 || guard_.meter().steps == steps_before) return false;
  for (Incident& incident : guard_.incidents) incident.isolated = incident.violation.rule->fatal;
  ability = false;
  current_ = nullptr;
  return true;
}

bool Inspector::look(Event& event) {
  calls_ += event.result != 0 && event.kind != Event::Kind::ForeignBreak ? 1 : 0;
  event.before = current_;
  const bool is_open = !contract_.released() && (event.kind != Event::Kind::Init || event.ok);
  const std::size_t pace = blocks_at_last_walk_ > kLargeHeap ? 2 : kBlocksWalkedPerCall;
  const bool due = ++calls_since_walk_ * pace >= blocks_at_last_walk_ ||
                   event.kind == Event::Kind::Collect || event.kind == Event::Kind::Init;
  if (!is_open || !due) {
    current_ = nullptr;
    return true;
  }
  const std::uint64_t steps = guard_.meter().steps;
  if (!walk(event.kind == Event::Kind::Collect) && !goes_on_without(abilities_.view, steps))
    return false;
  event.after = current_;
  const auto read_statistics = [&] { event.statistics = subject_.statistics(); };
  if (!abilities_.statistics || contract_.run(0, read_statistics)) return true;
  activity_ = "a function that gives statistics";
  return goes_on_without(abilities_.statistics, steps);
}

void Inspector::after(Event& event) {
  activity_ = "the heap walk";
  if ((abilities_.view || abilities_.statistics) && !look(event)) return;
  for (Model*& model : following_) {
    if (model == nullptr) continue;
    if (Judgement judgement = model->judge(event)) {
      note(std::move(judgement));
      model = nullptr;
    }
  }
}

void Inspector::at_end() {
  if (calls_since_walk_ != 0 && !walk(false)) return;
  if (!guard_.incidents.empty() || self_check() != false) return;
  guard_.note(contract::kSelfCheck, "the allocator's own heap checker rejects this heap");
}

std::optional<bool> Inspector::self_check() {
  std::optional<bool> sound;
  const ScopedTimeout timeout(guard_.meter(), ScopedTimeout::kFull);
  if (!contract_.attempt(0, [&] { sound = subject_.self_check(); }).returned) sound = false;
  checks_itself_ |= sound.has_value();
  return sound;
}

bool Inspector::reference_view(HeapView& view) const {
  return std::ranges::any_of(models_, [&](const auto& model) { return model->view(view); });
}

std::vector<const Rule*> Inspector::rules() const {
  std::vector<const Rule*> rules = applied_.rules();
  if (checks_itself_) rules.push_back(&contract::kSelfCheck);
  for (const auto& model : models_) {
    for (const Rule* rule : model->rules()) {
      if (std::ranges::count(rules, rule) == 0) rules.push_back(rule);
    }
  }
  return rules;
}

}  // namespace heapvet
