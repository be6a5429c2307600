#include "report/text/storyboard.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text/escape.hpp"
#include "base/text/numbers.hpp"
#include "harness/trace/text.hpp"
#include "report/text/picture.hpp"

namespace heapvet {
namespace {

constexpr std::size_t kOpeningCalls = 4;
constexpr std::size_t kClosingCalls = 8;
constexpr std::size_t kFurthestPictureColumn = 36;
constexpr std::size_t kMostListsShown = 4;
constexpr std::string_view kPicturesHeading = "the heap after each call";

/// Where the call changed the heap.
Address focus_of(const Frame& frame, Address otherwise) {
  if (frame.result != 0) return frame.result;
  for (const Frame::Change& change : frame.changes) {
    if (change.layer == Layer::Live) return change.row[0];
  }
  return otherwise;
}

/// Writes two columns: each call, and the heap after it. It advances a Scene through every frame,
/// including those of the calls that it leaves out.
class StoryboardWriter {
 public:
  StoryboardWriter(const Trace& trace, const Timeline& timeline, const StoryboardStyle& style,
                   const Paint& paint)
      : trace_(trace), timeline_(timeline), style_(style), paint_(paint) {}

  std::string write() {
    column_ = columns_of(style_.heading) + 4;
    for (std::size_t call = 0; call < trace_.calls.size(); ++call) {
      if (shown(call)) column_ = std::max(column_, columns_of(call_text(call)) + 2);
    }
    column_ = std::min(column_, kFurthestPictureColumn);
    add_row("  " + paint_.strong(style_.heading),
            timeline_.frames.empty() ? "" : paint_.faint(kPicturesHeading));
    if (trace_.calls.empty()) out_ += "    (no calls: it happens while the allocator starts)\n";
    std::size_t left_out = 0;
    for (std::size_t call = 0; call < trace_.calls.size(); ++call) {
      if (call < timeline_.frames.size()) scene_.advance(timeline_.frames[call]);
      if (!shown(call)) {
        ++left_out;
        continue;
      }
      if (left_out > 0) add_row(paint_.faint("    ... " + counted(left_out, "more call")), "");
      left_out = 0;
      add_call(call);
    }
    return out_;
  }

 private:
  bool shown(std::size_t call) const {
    const std::size_t calls = trace_.calls.size();
    return style_.every_call || calls <= kOpeningCalls + kClosingCalls + 2 ||
           call < kOpeningCalls || call + kClosingCalls >= calls || mark_at(call) != nullptr;
  }

  const Timeline::Mark* mark_at(std::size_t call) const {
    for (const Timeline::Mark& mark : timeline_.findings) {
      const bool wanted = style_.rule.empty() || mark.rule == style_.rule;
      if (wanted && std::min(mark.call, trace_.calls.size() - 1) == call) return &mark;
    }
    return nullptr;
  }

  std::string call_text(std::size_t call) const {
    const std::size_t digits = std::to_string(trace_.calls.size()).size();
    const std::string text = terminal_line(to_text(trace_, trace_.calls[call]));
    return clipped(fmt::format("    {:>{}}  {}", call + 1, digits, text), kTextColumns);
  }

  void add_row(const std::string& left, const std::string& right) {
    if (right.empty()) {
      out_ += left + '\n';
    } else if (columns_of(left) + 2 > column_) {
      out_ += left + '\n' + std::string(column_, ' ') + right + '\n';
    } else {
      out_ += padded(left, column_) + right + '\n';
    }
  }

  void add_aside(const std::string& label, const std::string& text) {
    add_row(fmt::format("{:>{}}", label, column_ - 2), text);
  }

  void add_call(std::size_t call) {
    if (call >= timeline_.frames.size()) {
      return add_row(call_text(call),
                     timeline_.frames.empty() ? "" : paint_.faint("(not reached)"));
    }
    const Frame& frame = timeline_.frames[call];
    if (frame.skipped) return add_row(call_text(call), paint_.faint("(skipped)"));

    const Timeline::Mark* mark = mark_at(call);
    const std::string place =
        mark != nullptr ? describe_bytes(timeline_, scene_, mark->bytes()) : "";
    const Extent marked = place.empty() ? Extent{} : mark->bytes();
    focus_ = place.empty() ? focus_of(frame, focus_) : marked.start;
    const bool gave_null = assigns(trace_.calls[call].op) && frame.result == 0 &&
                           (mark == nullptr || call + 1 < timeline_.frames.size());
    const std::string result = gave_null ? "NULL  " : "";
    Picture picture = draw_cells(frame.viewed ? block_cells(timeline_, scene_, Layer::Blocks)
                                              : payload_cells(timeline_, scene_),
                                 focus_, marked, kTextColumns - column_ - result.size() - 1);
    add_row(call_text(call), result + picture.heap);
    if (mark == nullptr) return;
    if (!place.empty()) add_carets(std::string(result.size(), ' ') + picture.carets, place);
    add_evidence(frame, *mark);
  }

  void add_carets(const std::string& carets, const std::string& place) {
    const auto alarming = [&](const std::string& text) {
      return paint_.grave(Severity::Fault, text);
    };
    const std::size_t start = column_ + carets.find('^');
    if (column_ + carets.size() + 1 + columns_of(place) <= kTextColumns) {
      add_row("", alarming(carets + " " + place));
    } else if (columns_of(place) < start) {
      out_ += std::string(start - columns_of(place) - 1, ' ') +
              alarming(place + " " + carets.substr(carets.find('^'))) + '\n';
    } else {
      add_row("", alarming(carets));
    }
  }

  void add_evidence(const Frame& frame, const Timeline::Mark& mark) {
    const Rule* rule = rule_named(mark.rule);
    if (rule == nullptr) return;
    const std::size_t room = kTextColumns - column_;
    if (style_.rule.empty()) add_row("", paint_.grave(Severity::Fault, "breaks " + mark.rule));
    if (rule->group == RuleGroup::Placement && frame.predicted) {
      const std::vector<Cell> cells = block_cells(timeline_, scene_, Layer::ReferenceBlocks);
      add_aside("the reference:", draw_cells(cells, focus_, {}, room).heap);
    }
    if (rule->group == RuleGroup::Structure && frame.viewed) {
      std::vector<std::string> lists = describe_lists(timeline_, scene_);
      if (lists.size() > kMostListsShown) lists.clear();
      for (const std::string& list : lists) add_aside("list:", clipped(list, room));
    }
  }

  const Trace& trace_;
  const Timeline& timeline_;
  const StoryboardStyle& style_;
  const Paint& paint_;
  Scene scene_;
  Address focus_ = 0;
  std::size_t column_ = 0;
  std::string out_;
};

}  // namespace

std::string storyboard(const Trace& trace, const Timeline& timeline, const StoryboardStyle& style,
                       const Paint& paint) {
  return StoryboardWriter(trace, timeline, style, paint).write();
}

std::string storyboard_key(const std::string& text) {
  if (text.find(kPicturesHeading) == std::string::npos) return "";
  const std::pair<const char*, const char*> meanings[] = {
      {"[.. ", "[.. 40] is 40 bytes that hold no payload (free space or metadata)"},
      {"[free ", "[free 40] is a free block of 40 bytes, metadata included"},
      {"[used ", "[used 40] is a block in use that the program does not hold"},
      {"]|", "| is a fence"},
      {"](+", "(+3) is 3 pieces not drawn"},
  };
  std::string key = "[a 24] is the 24 bytes that the program holds as a";
  for (const auto& [sign, meaning] : meanings) {
    if (text.find(sign) != std::string::npos) key += std::string("; ") + meaning;
  }
  return folded("In the pictures, ", key + ".", 0);
}

}  // namespace heapvet
