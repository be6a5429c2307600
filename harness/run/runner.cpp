#include "harness/run/runner.hpp"

#include <tuple>

#include "harness/guard/journal.hpp"
#include "harness/run/inspector.hpp"
#include "harness/run/severity.hpp"
#include "invariants/assert.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

/// With more blocks than this, a free would wait for memory unless it is fetched some calls early.
constexpr std::size_t kBlocksInCache = 256;
constexpr std::size_t kCallsAhead = 4;

/// A collector may search the heap for every word of a block, so a large one would look like a
/// hang.
bool holds_too_much_to_scan(const LiveSet& live, const Specification& specification) {
  const auto is_large = [&](const LiveBlock& block) {
    return block.payload.size > specification.largest_request;
  };
  return specification.fixed_arena && specification.largest_possible != 0 &&
         std::ranges::any_of(live.blocks(), is_large);
}

}  // namespace

Runner::Runner(Subject& subject, SimulatedOs& os, Specification specification)
    : os_(os),
      guard_(os.run_state().guard),
      specification_(std::move(specification)),
      stances_(specification_),
      live_(os),
      contract_(std::make_unique<Contract>(subject, os, specification_, live_)),
      inspector_(std::make_unique<Inspector>(subject, specification_, live_, *contract_)) {}

Runner::~Runner() { live_.reset(); }

const std::vector<Finding>& Runner::play(const Trace& trace) {
  begin(&trace);
  for (std::size_t index = 0; index < trace.calls.size() && step(trace.calls[index]); ++index) {
    if (live_.blocks().size() > kBlocksInCache && index + kCallsAhead < trace.calls.size()) {
      live_.prefetch(trace.calls[index + kCallsAhead].block);
    }
  }
  return finish();
}

void Runner::begin(const Trace* names) {
  names_ = names != nullptr ? names : &unnamed_;
  if (journal != nullptr) journal->length = 0;
  state_ = State::Fresh;
  steps_ = 0;
  excuse_.reset();
  findings_.clear();
  live_.reset();
  os_.reset();
  guard_.incidents.clear();
  guard_.output.clear();
  guard_.output_forbidden = specification_.severity(contract::kForbiddenOutput) != Severity::Off;
  inspector_->reset();
  contract_->reset(*names_);
  weigh_incidents("a constructor");
}

bool Runner::step(const Call& call) {
  if (state_ == State::Ended) return false;
  if (journal != nullptr) journal->append(call);
  ++steps_;
  last_result_ = 0;
  if (state_ == State::Open && !contract_->released() && stances_.is_plain(call)) {
    skipped_ = !perform_plain(call);
  } else {
    skipped_ = !stances_.permits(call) || !perform(call);
  }
  return state_ != State::Ended;
}

const std::vector<Finding>& Runner::finish() {
  if (state_ == State::Fresh) init({});
  if (state_ == State::Open && !contract_->released()) {
    if (contract_->check_all_payloads() && findings_.empty()) inspector_->at_end();
    weigh_incidents("the heap walk");
  }
  state_ = State::Ended;
  std::ranges::sort(findings_, std::greater(), [](const Finding& finding) {
    const Rule& rule = *finding.violation.rule;
    return std::tuple(finding.severity, finding.call, rule.fatal, rule.name);
  });
  return findings_;
}

// Notes that the trace has come to an edge case, and says whether the subject is tried with it.
bool Runner::meet_trigger(Trigger trigger) {
  excuse_ = excuse_after(excuse_, stances_, {.trigger = trigger});
  return stances_.tries(trigger);
}

void Runner::init(Setup setup) {
  Event event;
  state_ = State::Open;
  contract_->init(setup, event);
  if (!event.ok) state_ = State::Closed;
  const std::size_t earlier = findings_.size();
  conclude("init", event);
  // Only some set-ups are affected, so the search can go on with the others.
  const std::vector<Setup>& setups = specification_.setups;
  if (setups.empty() || event.setup.length == setups[0].length) return;
  for (Finding& finding : std::span(findings_).subspan(earlier))
    finding.isolated |= finding.violation.rule->fatal;
}

// The fast path: what `perform` does for an ordinary malloc or free, which is nearly every call.
bool Runner::perform_plain(const Call& call) {
  Event event;
  if (call.op == Op::Malloc) {
    contract_->allocate(call, event);
    conclude("malloc", event);
    return true;
  }
  const LiveBlock* const block = live_.named(call.block);
  if (block == nullptr) return false;
  contract_->free(block, block->payload.start, event);
  conclude("free", event);
  return true;
}

// Returns false if the call is skipped.
bool Runner::perform(const Call& call) {
  if (!is_ready_for(call)) return false;
  Event event;
  switch (call.op) {
    case Op::Malloc:
    case Op::Realloc:
    case Op::Calloc:
    case Op::Aligned:
      return perform_allocation(call);
    case Op::Free:
    case Op::FreeAgain:
    case Op::FreeInside:
    case Op::FreeForeign:
      return perform_free(call);
    case Op::Root:
    case Op::Unroot:
    case Op::Link:
      return change_roots_or_links(call);
    case Op::Fill:
      if (const auto trigger = stances_.trigger_of(call)) meet_trigger(*trigger);
      live_.set_fill(call.size);
      return true;
    case Op::FailOs:
      os_.fail(call.size, call.extra != 0);
      return true;
    case Op::Init:
      init({call.size, call.extra});
      return true;
    case Op::Release:
      contract_->release(event);
      break;
    case Op::Collect:
      if (holds_too_much_to_scan(live_, specification_)) return false;
      contract_->collect(event);
      break;
    case Op::MoveBreak:
      event = {.kind = Event::Kind::ForeignBreak, .request = call.size};
      event.result = os_.move_break_for_another(call.size);
      if (event.result == 0) return false;
      meet_trigger(Trigger::ForeignBreak);
      break;
  }
  conclude(name_of(call.op), event);
  return true;
}

// Makes the implied init if one is due, and says whether the call can be made in the present state.
bool Runner::is_ready_for(const Call& call) {
  if (call.op == Op::Fill || call.op == Op::FailOs) return true;  // They do not reach the subject.
  if (call.op == Op::Init) return state_ == State::Fresh || meet_trigger(Trigger::SecondInit);
  if (state_ == State::Fresh) init({});
  if (state_ != State::Open) return false;
  if (contract_->released() && (!assigns(call.op) || !meet_trigger(Trigger::AfterRelease)))
    return false;
  return call.other == kNull || live_.named(call.other) != nullptr;
}

bool Runner::perform_allocation(const Call& call) {
  HEAPVET_ASSERT(assigns(call.op));
  Event event;
  const auto trigger = stances_.trigger_of(call);
  const bool possible =
      trigger == Trigger::HugeSize && request_of(call) <= specification_.largest_possible;
  if (trigger && !possible) meet_trigger(*trigger);
  if (const LiveBlock* const source = live_.named(call.other)) {
    contract_->resize(call, *source, event);
  } else {
    contract_->allocate(call, event);
  }
  conclude(name_of(call.op), event);
  return true;
}

bool Runner::perform_free(const Call& call) {
  const LiveBlock* block = live_.named(call.block);
  Address pointer = block != nullptr ? block->payload.start : 0;
  if (call.op == Op::FreeAgain) {
    // The address may have been handed out again, and then this is an ordinary free.
    pointer = live_.last_address(call.block);
    if (pointer == 0) return false;
    block = live_.holding(pointer);
    if (block != nullptr && block->payload.start != pointer) block = nullptr;
  } else if (call.op == Op::FreeInside) {
    if (block == nullptr || call.size == 0 || call.size >= block->payload.size) return false;
    pointer += call.size;
    if (!specification_.interior_free_frees) block = nullptr;
  } else if (call.op == Op::Free && block == nullptr && call.block != kNull) {
    return false;
  }
  if (const auto trigger = stances_.trigger_of(call)) meet_trigger(*trigger);
  // free(NULL) is a bad free only in a lab that prescribes a message for bad pointers.
  const bool is_good =
      block != nullptr || (pointer == 0 && specification_.bad_free_message.empty());
  Event event;
  if (call.op == Op::FreeForeign) {
    contract_->free_foreign(event);
  } else if (is_good) {
    contract_->free(block, pointer, event);
  } else {
    contract_->bad_free(pointer, event);
  }
  conclude("free", event);
  return true;
}

bool Runner::change_roots_or_links(const Call& call) {
  const LiveBlock* const block = live_.named(call.block);
  const LiveBlock* const target = call.op == Op::Link ? live_.named(call.other) : block;
  if (block == nullptr || (target != nullptr && call.extra >= target->payload.size)) return false;
  const Address pointer = target != nullptr ? target->payload.start + call.extra : 0;
  if (call.op == Op::Root) {
    live_.add_root(pointer);
  } else if (call.op == Op::Unroot) {
    live_.drop_roots(block->payload);
  } else {
    const Bytes words = block->payload.size / sizeof(void*);
    if (call.size % sizeof(void*) != 0 || call.size / sizeof(void*) >= words) return false;
    live_.link(*block, block->payload.start + call.size, pointer);
  }
  return true;
}

void Runner::conclude(std::string_view call, Event& event) {
  HEAPVET_ASSERT(state_ != State::Fresh);
  ++calls_made_;
  last_result_ = event.result;
  event.os_calls = os_.calls();
  if (!contract_->exited()) contract_->check_what_the_os_took();
  if (!event.os_calls.empty()) {
    excuse_ = excuse_after(excuse_, stances_,
                           {.os_refused = contract_->refusals().let_down(event),
                            .refusal_injected = os_.failed_on_demand(),
                            .huge_request = event.request > specification_.largest_request});
  }
  weigh_incidents(call);
  if (contract_->exited()) state_ = State::Ended;
  if (state_ != State::Ended) {
    inspector_->after(event);
    weigh_incidents(inspector_->activity());
    if (observer) observer(event);
  }
  os_.forget_calls();
}

void Runner::weigh_incidents(std::string_view call) {
  if (!guard_.incidents.empty()) turn_incidents_into_findings(call);
}

Meter& Runner::meter() const { return guard_.meter(); }
const HeapView* Runner::view() const { return inspector_->view(); }
bool Runner::reference_view(HeapView& view) const { return inspector_->reference_view(view); }
std::optional<bool> Runner::self_check() { return inspector_->self_check(); }

}  // namespace heapvet
