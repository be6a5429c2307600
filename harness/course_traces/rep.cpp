#include "harness/course_traces/rep.hpp"

#include <fmt/core.h>

#include <unordered_map>
#include <utility>

#include "harness/course_traces/lines.hpp"

namespace heapvet {
namespace {

constexpr std::size_t kRepHeaderNumbers = 4;

/// Turns the lines of a CS:APP .rep file into calls. It maps the file's ids to block names, and
/// tracks which are live, so that it can refuse a line that misuses one.
class RepReader {
 public:
  explicit RepReader(CourseLines& lines) : lines_(lines) {}

  void read_call() {
    const bool resizes = lines_.has_keyword(0, "r");
    if (lines_.has_keyword(0, "f") && lines_.size() == 2) {
      read_free();
    } else if ((resizes || lines_.has_keyword(0, "a")) && lines_.size() <= 3) {
      read_allocation(resizes);
    } else {
      lines_.refuse("expected `a ID SIZE`, `r ID SIZE` or `f ID`");
    }
  }

  Trace take() { return std::move(trace_); }

 private:
  Bytes number(std::size_t index, std::string_view what) const {
    const auto value = lines_.number(index);
    if (!value) lines_.refuse(fmt::format("`{:.40}` is not {}", lines_[index], what));
    return *value;
  }

  /// Ids are mostly small and dense; any other goes in a hash table.
  BlockId& block_of(Bytes id) {
    constexpr Bytes kDenseSlack = 1024;
    if (id >= dense_.size() && id < 2 * trace_.calls.size() + kDenseSlack && sparse_.empty()) {
      dense_.resize(static_cast<std::size_t>(id) + 1, kNull);
    }
    if (id < dense_.size()) return dense_[static_cast<std::size_t>(id)];
    return sparse_.try_emplace(id, kNull).first->second;
  }

  BlockId new_block(Bytes id) {
    trace_.names.push_back(fmt::format("p{}", id));
    states_.push_back(State::Null);
    return static_cast<BlockId>(states_.size() - 1);
  }

  void read_allocation(bool resizes) {
    const Bytes id = number(1, "a block id");
    if (lines_.size() == 3) size_ = number(2, "a size");
    if (!size_) lines_.refuse("the size is missing, and no line before gives one");
    BlockId& block = block_of(id);
    if (block == kNull) block = new_block(id);
    if (resizes && states_[block] == State::Freed) {
      lines_.refuse(fmt::format("block {} is resized after it was freed", id));
    }
    if (!resizes && states_[block] == State::Live) {
      // The course's driver forgets the old block, which stays allocated.
      trace_.names[block] += fmt::format("_{}", trace_.calls.size());
      block = new_block(id);
    }
    const BlockId old = resizes && states_[block] == State::Live ? block : kNull;
    trace_.calls.push_back({resizes ? Op::Realloc : Op::Malloc, block, old, *size_});
    states_[block] = old != kNull && *size_ == 0 ? State::Null : State::Live;
  }

  void read_free() {
    BlockId block = kNull;
    if (lines_[1] != "-1") {
      const Bytes id = number(1, "a block id");
      block = block_of(id);
      if (block == kNull)
        lines_.refuse(fmt::format("block {} is freed before it is allocated", id));
      if (states_[block] == State::Freed) lines_.refuse(fmt::format("block {} is freed twice", id));
      if (std::exchange(states_[block], State::Freed) == State::Null) block = kNull;
    }
    trace_.calls.push_back({Op::Free, block});
  }

  enum class State : std::uint8_t { Null, Live, Freed };

  CourseLines& lines_;
  Trace trace_;
  std::vector<BlockId> dense_;
  std::unordered_map<Bytes, BlockId> sparse_;
  std::vector<State> states_;
  std::optional<Bytes> size_;
};

}  // namespace

std::optional<Trace> parse_rep(std::string_view text) {
  CourseLines lines(text);
  if (!lines.next() || !lines.number(0)) return std::nullopt;
  std::size_t numbers = 0;
  bool more = true;
  for (; more && numbers < kRepHeaderNumbers; more = lines.next()) {
    for (std::size_t index = 0; index < lines.size(); ++index, ++numbers) {
      if (!lines.number(index)) lines.refuse("a .rep trace starts with four integers");
    }
  }
  if (numbers != kRepHeaderNumbers) lines.refuse("a .rep trace starts with four integers");
  RepReader reader(lines);
  for (; more; more = lines.next()) reader.read_call();
  return reader.take();
}

}  // namespace heapvet
