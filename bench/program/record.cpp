#include "bench/program/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <fstream>
#include <unordered_map>

#include "base/error.hpp"
#include "base/text/escape.hpp"
#include "base/text/numbers.hpp"
#include "bench/program/launch.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

/// Gives names to addresses. A block from before a fork has none: its free is left out, and its
/// realloc becomes a malloc.
class AddressNamer {
 public:
  std::optional<Call> call_for(const JournalEvent& event) {
    Call call{.op = static_cast<Op>(event.op), .size = event.size, .extra = event.extra};
    const auto old = names_.extract(event.argument);
    if (call.op == Op::Free) {
      if (old.empty()) return std::nullopt;
      call.block = unused_.emplace_back(old.mapped());
      return call;
    }
    if (old.empty()) {
      if (call.op == Op::Realloc) call.op = Op::Malloc;
      if (unused_.empty()) unused_.push_back(next_name_++);
      call.block = unused_.back();
      unused_.pop_back();
    } else {
      call.block = call.other = old.mapped();
    }
    names_[event.result] = call.block;
    return call;
  }

 private:
  std::unordered_map<Address, BlockId> names_;
  std::vector<BlockId> unused_;
  BlockId next_name_ = 0;
};

void save_journal_as_trace(const ProcessJournal& journal, const fs::path& path) {
  std::ifstream file(journal.file, std::ios::binary);
  file.seekg(kJournalEventsOffset);
  const Trace unnamed;
  std::string text = to_file_text(unnamed);
  AddressNamer namer;
  std::uint64_t calls = 0;
  JournalEvent event = {};
  for (std::uint64_t left = journal.header.events;
       left > 0 && file.read(reinterpret_cast<char*>(&event), sizeof event); --left) {
    if (const std::optional<Call> call = namer.call_for(event)) {
      text += to_text(unnamed, *call) + '\n';
      ++calls;
    }
  }
  write_file(path, text);
  fmt::print(stderr, "heapvet record: {} calls of {} are in {}\n", count_text(calls),
             terminal_line(journal.program()), terminal_line(path.string()));
  if (journal.header.events_lost == 0) return;
  fmt::print(stderr, "heapvet record: {} later calls were lost for want of room in TMPDIR\n",
             count_text(journal.header.events_lost));
}

fs::path unused_trace_path(const fs::path& folder, std::string program) {
  std::ranges::replace_if(
      program, [](unsigned char letter) { return std::isalnum(letter) == 0 && letter != '+'; },
      '_');
  if (program.empty()) program = "program";
  fs::path path = folder / (program + ".trace");
  std::error_code error;
  for (int copy = 2; fs::exists(path, error); ++copy) {
    path = folder / fmt::format("{}-{}.trace", program, copy);
  }
  return path;
}

}  // namespace

int record_program(const std::vector<std::string>& program, const fs::path& out) {
  std::error_code error;
  const bool into_folder = fs::is_directory(out, error) ||
                           (!out.empty() && !out.has_extension() && !fs::exists(out, error));
  // Before the program runs, which may be long or hard to repeat.
  const fs::path destination =
      into_folder ? out : fs::absolute(out.empty() ? "x" : out).parent_path();
  fs::create_directories(destination, error);
  if (!fs::is_directory(destination, error) || access(destination.c_str(), W_OK) != 0) {
    throw UserError("cannot write traces into {}", destination.string());
  }

  const WorkFolder folder;
  const ShimRequest request{.subject = library_choice("system"), .record = true};
  const Launched launched = launch_preloaded(program, request, {}, folder);
  const ProcessJournal& busiest =
      *std::ranges::max_element(launched.journals, {}, &ProcessJournal::calls);

  std::uint64_t left_out = 0;
  for (const ProcessJournal& journal : launched.journals) {
    if (&journal != &busiest && journal.header.allocations == 0) continue;
    if (into_folder || (&journal == &busiest && out.empty())) {
      save_journal_as_trace(journal, unused_trace_path(out, journal.program()));
    } else if (&journal == &busiest) {
      save_journal_as_trace(journal, out);
    } else {
      ++left_out;
    }
  }
  if (left_out > 0) {
    fmt::print(stderr, "heapvet record: that is the busiest of {} processes; --out DIR keeps all\n",
               left_out + 1);
  }
  return launched.status;
}

}  // namespace heapvet
