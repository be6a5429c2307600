#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <span>
#include <unordered_map>

#include "harness/trace/operands.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

bool is_block_name(std::string_view word) {
  const auto name_character = [](unsigned char c) {
    return c >= 0x80 || c == '_' || (c >= '0' && c <= '9') ||
           ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
  };
  return std::ranges::all_of(word, name_character) && !is_keyword(word, "null");
}

/// Short enough for a message, whatever the file holds.
std::string_view clipped_word(std::string_view word) { return word.substr(0, 40); }

/// Reads trace text line by line. It splits a line into words, and reads the operands that the
/// table of operations lists. People type these files, so it also tracks which names are live, and
/// refuses a use after free with the line that freed the block.
class TraceParser {
 public:
  Trace parse(std::string_view text) {
    while (!text.empty()) {
      ++line_;
      const std::size_t end = std::min(text.find('\n'), text.size());
      const std::string_view line = text.substr(0, end);
      text.remove_prefix(std::min(end + 1, text.size()));
      split(line.substr(0, line.find('#')));
      if (!words_.empty()) parse_line(words_);
    }
    return std::move(trace_);
  }

 private:
  using Words = std::span<const std::string_view>;

  [[noreturn]] void fail(const std::string& cause) const {
    throw TraceError(fmt::format("line {}: {}", line_, cause));
  }

  /// The width of the blank at the start: editors also leave no-break spaces and stray marks.
  static std::size_t blank_width(std::string_view text) {
    if (text[0] == ' ' || text[0] == '\t' || text[0] == '\r') return 1;
    if (text.starts_with("\xC2\xA0")) return 2;
    return text.starts_with("\xEF\xBB\xBF") ? 3 : 0;
  }

  void split(std::string_view line) {
    words_.clear();
    while (!line.empty()) {
      std::size_t length = blank_width(line);
      if (length == 0) {
        length = 1;
        while (line[0] != '=' && length < line.size() && line[length] != '=' &&
               blank_width(line.substr(length)) == 0) {
          ++length;
        }
        words_.push_back(line.substr(0, length));
      }
      line.remove_prefix(length);
    }
  }

  void parse_line(Words words) {
    if (is_keyword(words[0], "heapvet-trace")) return check_version(words);
    std::string_view result;
    if (words.size() > 1 && words[1] == "=") {
      result = words[0];
      words = words.subspan(2);
      if (words.empty()) fail("nothing follows the '='");
      if (!is_block_name(result))
        fail(fmt::format("'{}' cannot name a block", clipped_word(result)));
    }
    Call call{operation(words[0])};
    if (assigns(call.op) && result.empty()) {
      fail(fmt::format("the result needs a name, as in 'a = {} ...'", name_of(call.op)));
    }
    if (!assigns(call.op) && !result.empty()) {
      fail(fmt::format("{} has no result to name", name_of(call.op)));
    }
    read_operands(call, words.subspan(1));
    if (!result.empty()) call.block = define(result);
    if (call.op == Op::Free && call.block != kNull) freed_on_[call.block] = line_;
    trace_.calls.push_back(call);
  }

  void check_version(Words words) const {
    if (words.size() != 2) fail("expected 'heapvet-trace VERSION'");
    if (const Bytes version = number(words[1]); version == 0 || version > kTraceTextVersion) {
      fail(fmt::format("this trace has format version {}; this heapvet reads 1 to {}", version,
                       kTraceTextVersion));
    }
  }

  Op operation(std::string_view word) const {
    for (const Operation& row : kOperations) {
      if (is_keyword(word, row.name)) return row.op;
    }
    fail(fmt::format("'{}' is not an operation; a call looks like 'a = malloc 24' or 'free a'",
                     clipped_word(word)));
  }

  void read_operands(Call& call, Words words) {
    for (const char operand : operands_of(call.op)) {
      if (words.empty() && is_optional_operand(operand)) break;
      if (words.empty()) {
        fail(fmt::format("{} lacks {}", name_of(call.op),
                         is_block_operand(operand) ? "a block's name" : "a number"));
      }
      if (is_block_operand(operand)) {
        block_operand(call, operand) = block(call.op, operand, words[0]);
      } else {
        number_operand(call, operand) = amount(call.op, operand, words[0]);
      }
      words = words.subspan(1);
    }
    if (!words.empty()) {
      fail(fmt::format("unexpected '{}' after {}", clipped_word(words[0]), name_of(call.op)));
    }
  }

  Bytes amount(Op op, char operand, std::string_view word) const {
    if (op == Op::FailOs && operand == 'X') {
      if (!is_keyword(word, "onward")) fail("only 'onward' may follow fail-os and its number");
      return 1;
    }
    if (op == Op::Fill && is_keyword(word, "mixed")) return kMixedFill;
    const Bytes value = number(word);
    if (op == Op::Fill && value > 0xFF) fail("fill takes a byte, 0 to 255, or 'mixed'");
    if (op == Op::FailOs && value == 0) fail("fail-os counts requests from 1");
    return value;
  }

  Bytes number(std::string_view word) const {
    if (is_keyword(word, "size_max")) return ~Bytes{0};
    const bool hex = word.size() > 2 && is_keyword(word.substr(0, 2), "0x");
    const char* const end = word.data() + word.size();
    Bytes value = 0;
    const auto parsed = std::from_chars(word.data() + (hex ? 2 : 0), end, value, hex ? 16 : 10);
    if (parsed.ec == std::errc::result_out_of_range) {
      fail(fmt::format("{} does not fit 64 bits", clipped_word(word)));
    }
    if (parsed.ec != std::errc() || parsed.ptr != end) {
      fail(fmt::format("'{}' is not a whole number such as 4096 or 0x1000", clipped_word(word)));
    }
    return value;
  }

  BlockId block(Op op, char operand, std::string_view word) const {
    if (is_keyword(word, "null")) {
      if (op != Op::Free && operand != 'o') fail(fmt::format("{} needs a block", name_of(op)));
      return kNull;
    }
    const auto found = ids_.find(word);
    if (found == ids_.end()) fail(fmt::format("no block is named '{}' yet", clipped_word(word)));
    if (const std::size_t freed = freed_on_[found->second]; freed != 0 && op != Op::FreeAgain) {
      fail(fmt::format("'{0}' was freed on line {1}; a deliberate double free is 'free-again {0}'",
                       clipped_word(word), freed));
    }
    return found->second;
  }

  BlockId define(std::string_view name) {
    const auto [entry, added] = ids_.try_emplace(name, static_cast<BlockId>(ids_.size()));
    if (added) {
      trace_.names.emplace_back(name);
      freed_on_.emplace_back();
    }
    freed_on_[entry->second] = 0;
    return entry->second;
  }

  Trace trace_;
  std::size_t line_ = 0;
  std::vector<std::string_view> words_;
  std::unordered_map<std::string_view, BlockId> ids_;
  std::vector<std::size_t> freed_on_;  ///< By block: the line that freed it, or 0.
};

}  // namespace

bool is_keyword(std::string_view word, std::string_view keyword) {
  return std::equal(word.begin(), word.end(), keyword.begin(), keyword.end(),
                    [](char a, char b) { return (a >= 'A' && a <= 'Z' ? a - 'A' + 'a' : a) == b; });
}

Trace parse_trace(std::string_view text) { return TraceParser().parse(text); }

}  // namespace heapvet
