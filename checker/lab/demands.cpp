#include "checker/lab/settings.hpp"

#include <fmt/core.h>

#include <bit>
#include <boost/algorithm/string/replace.hpp>
#include <stdexcept>

#include "base/lists.hpp"

namespace heapvet {
namespace {

std::string hyphenated(const std::string& name) { return boost::replace_all_copy(name, "_", "-"); }

void collect_expressions(const LabValue& value, std::vector<std::string>& expressions) {
  const LabValue* from = value.kind == LabValue::Kind::Table ? value.find("from") : nullptr;
  if (from != nullptr) expressions.push_back(from->text());
  for (const LabValue& child : value.children) collect_expressions(child, expressions);
}

/// Reads a lab's tables into a Specification. A number may be given as `{from, otherwise}`: the
/// value of an expression in the submission, or else a default.
class DemandsReader {
 public:
  DemandsReader(const SubmittedConstants& constants, Specification& result)
      : constants_(constants), result_(result) {}

  void read_contract(const LabValue& table) {
    table.allow_only({"alignment", "small_blocks_align_less", "largest_request", "size_bits",
                      "fixed_arena", "reuses_memory", "interior_free_frees", "may_keep_garbage",
                      "bad_free", "bad_free_message", "setups", "sizes", "may_refuse_odd_lengths",
                      "largest_possible", "status_byte"});
    for (const LabValue& value : table.entries()) {
      if (value.is("alignment")) result_.alignment = alignment(value);
      if (value.is("small_blocks_align_less")) result_.small_blocks_align_less = value.flag();
      if (value.is("largest_request")) result_.largest_request = bytes(value);
      if (value.is("size_bits")) result_.widest_request = widest(value);
      if (value.is("fixed_arena")) result_.fixed_arena = value.flag();
      if (value.is("reuses_memory")) result_.reuses_memory = value.flag();
      if (value.is("interior_free_frees")) result_.interior_free_frees = value.flag();
      if (value.is("may_keep_garbage")) result_.may_keep_garbage = value.flag();
      if (value.is("may_refuse_odd_lengths")) result_.may_refuse_odd_lengths = value.flag();
      if (value.is("bad_free")) result_.bad_free = bad_free(value);
      if (value.is("bad_free_message")) result_.bad_free_message = value.text();
    }
    read_what_to_try(table);
  }

  void read_what_to_try(const LabValue& table) {
    if (const LabValue* value = table.find("largest_possible"))
      result_.largest_possible = bytes(*value);
    if (const LabValue* value = table.find("status_byte")) result_.status_byte = one_byte(*value);
    for (const LabValue& item : table.listed("setups")) result_.setups.push_back(setup(item));
    for (const LabValue& item : table.listed("sizes")) result_.sizes.push_back(bytes(item));
  }

  std::uint8_t one_byte(const LabValue& value) const {
    if (bytes(value) > UINT8_MAX) value.refuse("must be at most 255");
    return static_cast<std::uint8_t>(bytes(value));
  }

  void read_os(const LabValue& table) {
    table.allow_only({"budget", "break_start", "dirty_break", "init_resets_break", "may_borrow"});
    for (const LabValue& value : table.entries()) {
      if (value.is("budget")) result_.os.budget = bytes(value);
      if (value.is("break_start")) result_.os.break_start = bytes(value);
      if (value.is("dirty_break")) result_.os.dirty_break = value.flag();
      if (value.is("init_resets_break")) result_.os.init_resets_break = value.flag();
      if (value.is("may_borrow")) result_.os.may_borrow = value.flag();
    }
  }

  void read_models(const LabValue& table) {
    for (const LabValue& model : table.entries()) {
      if (model.kind == LabValue::Kind::Flag && !model.flag()) continue;
      ModelChoice choice{.name = model.key};
      if (model.kind != LabValue::Kind::Flag) {
        for (const LabValue& value : model.entries()) {
          choice.parameters[value.key] =
              value.kind == LabValue::Kind::Flag ? value.whole : integer(value);
        }
      }
      try {
        make_model(choice);
      } catch (const std::invalid_argument& error) {
        model.refuse(error.what());
      }
      result_.models.push_back(std::move(choice));
    }
  }

 private:
  /// A submission's own constant counts only if it is sensible: a lab must not fail on it.
  template <class Sensible>
  std::int64_t integer_if(const LabValue& value, Sensible sensible) const {
    if (value.kind != LabValue::Kind::Table) return value.integer();
    value.allow_only({"from", "otherwise"});
    const LabValue* from = value.find("from");
    const LabValue* otherwise = value.find("otherwise");
    if (from == nullptr || otherwise == nullptr) {
      value.refuse(value.key + " needs both `from` and `otherwise`");
    }
    const auto submitted = constants_.find(from->text());
    const bool usable = submitted != constants_.end() && sensible(submitted->second);
    return usable ? submitted->second : otherwise->integer();
  }

  std::int64_t integer(const LabValue& value) const {
    return integer_if(value, [](std::int64_t number) { return number >= 0; });
  }

  Bytes bytes(const LabValue& value) const {
    const std::int64_t number = integer(value);
    if (number < 0) value.refuse(value.key + " cannot be negative");
    return static_cast<Bytes>(number);
  }

  Bytes alignment(const LabValue& value) const {
    const auto sensible = [](std::int64_t number) {
      return number > 0 && std::has_single_bit(static_cast<Bytes>(number));
    };
    const std::int64_t number = integer_if(value, sensible);
    if (!sensible(number)) value.refuse("alignment must be a power of two");
    return static_cast<Bytes>(number);
  }

  Bytes widest(const LabValue& value) const {
    const auto sensible = [](std::int64_t bits) { return bits >= 8 && bits <= 64; };
    const std::int64_t bits = integer_if(value, sensible);
    if (!sensible(bits)) value.refuse("size_bits must be from 8 to 64");
    return ~Bytes{0} >> (64 - bits);
  }

  Setup setup(const LabValue& value) const {
    const std::vector<LabValue> numbers = value.items();
    if (numbers.empty() || numbers.size() > 2) {
      value.refuse("a setup is a length, or [length, basic_block]");
    }
    return {bytes(numbers[0]), numbers.size() == 2 ? bytes(numbers[1]) : 0};
  }

  static BadFree bad_free(const LabValue& value) {
    if (value.keyword() == "ignored") return BadFree::Ignored;
    if (value.keyword() == "refused") return BadFree::Refused;
    value.refuse(R"(bad_free must be "ignored" or "refused")");
  }

  const SubmittedConstants& constants_;
  Specification& result_;
};

Stance read_stance(const LabValue& value) {
  if (value.keyword() == "never") return Stance::Never;
  if (value.keyword() == "optional") return Stance::Optional;
  if (value.keyword() == "required") return Stance::Required;
  value.refuse(value.key + R"( must be "never", "optional" or "required")");
}

void read_triggers(const LabValue& table, Specification& result) {
  for (const LabValue& value : table.entries()) {
    const auto trigger = trigger_named(hyphenated(value.key));
    if (!trigger) {
      std::string known;
      for (std::size_t at = 0; at < kTriggerCount; ++at) append_listed(known, name_of(Trigger(at)));
      value.refuse(fmt::format("unknown trigger {}; the triggers are {}", value.key, known));
    }
    result.stances[*trigger] = read_stance(value);
  }
}

void read_severities(const LabValue& table, Specification& result) {
  for (const LabValue& value : table.entries()) {
    const std::string rule = hyphenated(value.key);
    if (rule_named(rule) == nullptr) {
      value.refuse(fmt::format("unknown rule {}; `heapvet list` shows the rules", value.key));
    }
    const auto severity = severity_named(value.keyword());
    if (!severity) value.refuse(rule + R"( must be "off", "warning", "deviation" or "fault")");
    result.severities[rule] = *severity;
  }
}

/// `free-stretches` follows the break, so in an arena that we supply it would pass anything.
void refuse_blind_models(const Settings& settings, const Specification& result) {
  const LabValue adapter = settings.table("adapter");
  const LabValue* const init = adapter.find("init");
  if (init == nullptr || !outline_of(tokenize(init->text())).used.contains("arena")) return;
  if (std::ranges::count(result.models, "free-stretches", &ModelChoice::name) == 0) return;
  settings.table("models")
      .find("free-stretches")
      ->refuse(
          "the model free-stretches cannot judge an arena: it follows a heap that grows by sbrk");
}

/// Those that an adapter may lack. Every other is always there, or governed by a trigger.
constexpr std::array kAdapterOperations = {Op::Init,   Op::Release, Op::Realloc,
                                           Op::Calloc, Op::Aligned, Op::Collect};

void read_operations(const LabValue& table, const std::set<std::string>& exports,
                     Specification& result) {
  for (const Op op : kAdapterOperations) {
    const LabValue* wanted = table.find(name_of(op));
    if ((wanted == nullptr || wanted->flag()) &&
        exports.contains(fmt::format("heapvet_{}", name_of(op)))) {
      result.operations.insert(op);
    }
  }
  for (const LabValue& value : table.entries()) {
    const auto is_named = [&](Op op) { return value.is(name_of(op)); };
    if (std::ranges::any_of(kAdapterOperations, is_named)) continue;
    std::string known;
    for (const Op op : kAdapterOperations) known.append(name_of(op)).append(", ");
    value.refuse(fmt::format(
        "unknown key {} in [operations]; the keys are {}and [triggers] governs unusual calls, as "
        "in os-refusal = \"never\"",
        value.key, known));
  }
}

}  // namespace

std::vector<std::string> constant_expressions(const Settings& settings) {
  std::vector<std::string> expressions;
  collect_expressions(settings.tables, expressions);
  return expressions;
}

Specification demands_of(const Settings& settings, const SubmittedConstants& constants,
                         const std::set<std::string>& exports) {
  Specification result;
  DemandsReader reader(constants, result);
  reader.read_contract(settings.table("contract"));
  reader.read_os(settings.table("os"));
  reader.read_models(settings.table("models"));
  refuse_blind_models(settings, result);
  // "Huge" is what the OS could not give, unless the lab draws the line itself.
  if (!result.fixed_arena && settings.table("contract").find("largest_request") == nullptr &&
      result.largest_possible == 0)
    result.largest_possible = result.os.budget;
  read_triggers(settings.table("triggers"), result);
  read_severities(settings.table("severities"), result);
  read_operations(settings.table("operations"), exports, result);
  return result;
}

}  // namespace heapvet
