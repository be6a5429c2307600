#include "report/reproducer/reproducer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text/escape.hpp"
#include "checker/run/driver.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

std::string c_number(std::uint64_t value) {
  return value >> 31U == 0 ? std::to_string(value) : fmt::format("{:#x}u", value);
}

/// Writes a trace's calls as C statements.
class CallWriter {
 public:
  CallWriter(const Specification& specification, const Trace& trace)
      : specification_(specification), trace_(trace) {}

  std::string statements(const std::vector<bool>& skipped) {
    for (std::size_t index = 0; index < std::min(skipped.size(), trace_.calls.size()); ++index) {
      const Call& call = trace_.calls[index];
      if (skipped[index]) continue;
      if (call.op != Op::Init && call.op != Op::Fill && call.op != Op::FailOs) imply_init();
      out_ += "  " + statement(call) + ";\n";
      last_result_ = assigns(call.op) ? variable(call.block) : "";
    }
    imply_init();
    return out_;
  }

  /// The variable that the last call set, if any.
  const std::string& last_result() const { return last_result_; }

 private:
  /// The trace's own name where that is short and cannot be a word of C.
  std::string variable(BlockId block) const {
    if (block == kNull) return "NULL";
    const std::string name = trace_.name(block);
    const bool safe = name[0] >= 'a' && name[0] <= 'z' &&
                      name.find_first_not_of("0123456789", 1) == std::string::npos &&
                      name != "i386";
    return safe ? name : fmt::format("block_{}", block);
  }

  void imply_init() {
    if (!initialised_ && specification_.offers(Op::Init)) out_ += "  " + init({}) + ";\n";
  }

  std::string init(Setup setup) {
    const Setup usual = specification_.setups.empty() ? Setup{} : specification_.setups.front();
    initialised_ = true;
    return fmt::format("do_init({}, {})", c_number(setup.length != 0 ? setup.length : usual.length),
                       c_number(setup.basic_block != 0 ? setup.basic_block : usual.basic_block));
  }

  std::string assignment(const Call& call, const std::string& arguments) {
    const bool first = declared_.insert(call.block).second;
    return fmt::format("{}{} = do_{}({}, {})", first ? "Block* " : "", variable(call.block),
                       name_of(call.op), c_string(trace_.name(call.block)), arguments);
  }

  std::string statement(const Call& call) {
    const std::string block = variable(call.block);
    const std::string size = c_number(call.size);
    const std::string extra = c_number(call.extra);
    switch (call.op) {
      case Op::Malloc:
        return assignment(call, size);
      case Op::Realloc:
        return assignment(call, variable(call.other) + ", " + size);
      case Op::Calloc:
      case Op::Aligned:
        return assignment(call, extra + ", " + size);
      case Op::Free:
        return fmt::format("do_free({})", block);
      case Op::Init:
        return init({call.size, call.extra});
      case Op::FailOs:
        return fmt::format("do_fail_os({}, /*onward=*/{})", size, call.extra != 0);
      case Op::Release:
        return "do_release()";
      case Op::FreeAgain:
        return fmt::format("do_free_again({})", block);
      case Op::FreeInside:
        return fmt::format("do_free_inside({}, {})", block, size);
      case Op::FreeForeign:
        return "do_free_foreign()";
      case Op::MoveBreak:
        return fmt::format("do_move_break({})", size);
      case Op::Root:
        return fmt::format("do_root({}, {})", block, extra);
      case Op::Unroot:
        return fmt::format("do_unroot({})", block);
      case Op::Link:
        return fmt::format("do_link({}, {}, {}, {})", block, size, variable(call.other), extra);
      case Op::Collect:
        return "do_collect()";
      case Op::Fill:
        break;
    }
    return call.size >= kMixedFill ? "do_fill(kMixed)" : fmt::format("do_fill({:#04x})", call.size);
  }

  const Specification& specification_;
  const Trace& trace_;
  std::set<BlockId> declared_;
  bool initialised_ = false;
  std::string last_result_;
  std::string out_;
};

bool shows_in_a_walk(const Rule& rule) {
  return rule.group == RuleGroup::Structure || rule.has(Trait::ShowsInWalk);
}

std::string setting_source(const Specification& wanted, const Rule& rule, Address heap_start) {
  std::string out = fmt::format(
      "const struct Setting setting = {{\n    .rule = {},\n    .alignment = {},\n"
      "    .heap_start = {:#x},\n    .os_budget = {},\n",
      c_string(rule.name), wanted.alignment, heap_start, c_number(wanted.os.budget));
  const std::pair<const char*, bool> switches[] = {
      {"structural", shows_in_a_walk(rule)},
      {"small_blocks_align_less", wanted.small_blocks_align_less},
      {"dirty_break", wanted.os.dirty_break},
      {"zero_until_used", wanted.os.zero_until_used},
      {"mappings_touch", wanted.os.mappings_touch},
      {"init_resets_break", wanted.os.init_resets_break},
      {"may_borrow", wanted.os.may_borrow},
      {"interior_free_frees", wanted.interior_free_frees}};
  for (const auto& [name, on] : switches) {
    if (on) out += fmt::format("    .{} = true,\n", name);
  }
  if (wanted.bad_free == BadFree::Refused) {
    out += fmt::format("    .bad_free_message = {},\n", c_string(wanted.bad_free_message));
  }
  return out + "};\n";
}

/// The kit checks the other rules itself.
bool takes_a_model(const Rule& rule) {
  if (rule.group == RuleGroup::Contract) return rule.has(Trait::NeedsModel);
  return rule.group != RuleGroup::Safety && !shows_in_a_walk(rule);
}

std::string observations(const Sight& sight, const std::string& result, Address heap_start) {
  std::string out =
      "\n  // What heapvet saw after that call. A correct allocator differs somewhere.\n";
  if (!result.empty() && sight.result) {
    out += fmt::format("  saw(\"the result's offset\", place_of({}), {});\n", result,
                       *sight.result == 0 ? "kNowhere" : c_number(*sight.result - heap_start));
  }
  out += fmt::format("  saw_text(\"requests to the OS\", os_requests(), {});\n",
                     c_string(sight.os_requests));
  const std::tuple<const char*, const char*, std::optional<Bytes>> numbers[] = {
      {"bytes held from the OS", "os_held()", sight.os_held},
      {"bytes made available", "init_available()", sight.available},
      {"the heap's size, it says", "heapvet_heap_bytes()", sight.statistics.heap_bytes},
      {"free bytes, it says", "heapvet_free_bytes()", sight.statistics.free_bytes},
      {"the largest free block, it says", "heapvet_largest_free()", sight.statistics.largest_free}};
  for (const auto& [label, expression, number] : numbers) {
    if (number)
      out += fmt::format("  saw(\"{}\", {}, {});\n", label, expression, c_number(*number));
  }
  if (!sight.heap_walk) return out;
  return out +
         fmt::format("  saw_text(\"the heap\", heap_walk(), {});\n", c_string(*sight.heap_walk));
}

ObserveJob::Answer observe(const Build& build, const ReportedFinding& finding) {
  try {
    return run_job(build, ObserveJob{finding.trace, std::string(finding.rule->name)});
  } catch (const UserError&) {
    // The finding is that these calls bring the driver down, so all of them are made.
    ObserveJob::Answer seen = run_job(build, ObserveJob{});
    seen.skipped.assign(finding.trace.calls.size(), false);
    return seen;
  }
}

}  // namespace

std::string reproducer_program(const Build& build, const ReportedFinding& finding) {
  const Rule& rule = *finding.rule;
  const auto [heap_start, skipped, sight] = observe(build, finding);
  CallWriter writer(build.specification, finding.trace);
  std::string body = writer.statements(skipped);
  if (takes_a_model(rule) && sight) body += observations(*sight, writer.last_result(), heap_start);
  return fmt::format(
      "#include \"reproducer.h\"\n\n{}\nint main(void) {{\n{}  return conclude({});\n}}\n",
      setting_source(build.specification, rule, heap_start), body,
      c_string(terminal_line(finding.message)));
}

}  // namespace heapvet
