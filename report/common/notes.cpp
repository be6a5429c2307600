#include "report/common/common.hpp"

#include <fmt/core.h>
#include "base/lists.hpp"
#include "base/text/escape.hpp"
#include "base/text/numbers.hpp"

namespace heapvet {
namespace {

using namespace note;

std::string sentence(const TierNotAttempted& note) { return "not attempted: " + note.tier; }
std::string sentence(const TierNotCounted& note) {
  return "not counted: " + note.tier + ": " + note.why;
}
std::string sentence(const FileSkipped& note) { return "skipped " + note.problem; }
std::string sentence(const Stub& note) { return note.call + " is a stub, and was not checked"; }
std::string sentence(const CostNotJudged& note) { return "its cost was not judged: " + note.why; }
std::string sentence(const SandboxLacks& note) { return note.protection; }
std::string sentence(const NotSaved& note) { return "some files could not be saved: " + note.why; }

std::string sentence(const RivalFiles& note) {
  return fmt::format("checked {}, not {}; name a file to check that one", note.checked.string(),
                     note.others);
}
std::string sentence(const FileLeftOut& note) {
  return "left out " + note.file.string() + ", which does not compile";
}
std::string sentence(const OwnAlignment& note) {
  return fmt::format("the alignment is {}, not {}, as the course's header in the submission says",
                     note.alignment, note.usual);
}
std::string sentence(const UsualFileMissing& note) {
  return fmt::format("there is no {} with this lab's functions, so {} was checked", note.usual,
                     note.checked.string());
}

std::string sentence(const UnknownAllocators& note) {
  return fmt::format(
      "checked {}, and passed over {}, whose interface no lab knows; --lab takes a lab file that "
      "describes one",
      note.checked.string(), note.others);
}

std::string sentence(const OnlyReallocFails& note) {
  return fmt::format(
      "every failure needs realloc; if the course never calls it, give --lab a file that extends "
      "\"{}\" and sets operations.realloc = false",
      note.lab);
}

std::string sentence(const AuthorsFlags& note) {
  return fmt::format("built with {}, as {} says", shell_command(note.flags), note.file.string());
}

std::string sentence(const Starved& note) {
  return fmt::format(
      "its calls take so many steps that only {} fitted the budget, so this pass says little; "
      "raise --budget",
      counted(note.calls, "call"));
}

std::string sentence(const MayHideMore& /*note*/) {
  return "a fault ended most of the traces early, so check again once it is mended: it may hide "
         "others";
}

std::string sentence(const Symptoms& note) {
  std::set<std::string_view> names;
  for (const Rule* rule : note.rules) names.insert(rule->name);
  std::string list;
  for (const std::string_view name : names) append_listed(list, name);
  return fmt::format(
      "it also breaks {}, most likely by the same mistake, so check again once that is mended",
      list);
}

std::string sentence(const PassesWithoutAssertions& /*note*/) {
  return "built with -DNDEBUG it passes, so the assertion itself may be what is wrong";
}

std::string sentence(const ReadAsFuzzerBytes& note) {
  return note.file.string() + " is not trace text, so its bytes were read as a fuzzer's input";
}

std::string sentence(const DidNotRepeat& note) {
  return fmt::format("a {} finding did not repeat in a fresh process, and is left out",
                     note.rule->name);
}
std::string sentence(const CallsSkipped& note) {
  return fmt::format("{} call{} skipped: the subject or its lab has no such call", note.count,
                     note.count == 1 ? " was" : "s were");
}
std::string sentence(const ExhaustedMoreCalls& note) {
  return fmt::format(
      "with realloc, roots and collect too, where offered: every sequence of up to {} calls, {} "
      "states",
      note.depth, note.states);
}
std::string sentence(const TooManyStates& note) {
  return fmt::format("depth {} has more states than fit in memory", note.depth);
}
std::string sentence(const CampaignEndedEarly& note) {
  return "the campaign ended early: " + note.how;
}
std::string sentence(const CampaignKept& note) {
  return fmt::format("{}the corpus has {} ({} before); the same command resumes from {}",
                     note.interrupted ? "interrupted; " : "", counted(note.inputs, "input"),
                     note.inputs_before, note.folder.string());
}

/// Empty for a build made in the usual way.
std::string sentence(const Build& build) {
  std::string how;
  if (build.c_as_cxx || build.gcc) {
    how = fmt::format("built{}{}", build.c_as_cxx ? " as C++" : "", build.gcc ? " with GCC" : "");
  }
  if (build.specification.os.zero_until_used)
    append_listed(how, "run on a heap that starts zeroed, as the course's does");
  if (build.specification.os.mappings_touch)
    append_listed(how, "run with each mapping right below the last, as Linux places them");
  if (build.i386) how += how.empty() ? "run as 32-bit" : ", run as 32-bit";
  if (build.clang_alone_breaks == nullptr) return how;
  return fmt::format(
      "{}, because Clang's build alone breaks {}: the code relies on something that C leaves open",
      how, build.clang_alone_breaks->name);
}

}  // namespace

std::string only_with_text(OnlyWith cause) {
  switch (cause) {
    case OnlyWith::WidePointers:
      return "this happens with 8-byte pointers, and not in the 32-bit build that the course may "
             "use; --bits 64 makes it count";
    case OnlyWith::Clang:
      return "this happens in Clang's build, and not in GCC's: the code relies on something that C "
             "leaves open";
    case OnlyWith::OddStart:
      return "this happens only in an arena that starts at an odd address, which the allocator "
             "accepts and aligns its blocks in";
    case OnlyWith::DirtyHeap:
      break;
  }
  return "the allocator reads heap bytes that it never wrote; this works only because they happen "
         "to be 0 in the course's heap";
}

std::vector<std::string> notes_of(const Report& report) {
  std::vector<std::string> sentences;
  const auto add = [&](const auto& note) {
    if (const std::string text = sentence(note); !text.empty()) add_once(sentences, text);
  };
  if (report.prepared) {
    for (const Note& note : report.prepared->notes) std::visit(add, note);
    for (const Part& part : report.prepared->parts) add(part.build);
  }
  for (const Note& note : report.notes) std::visit(add, note);
  return sentences;
}

std::vector<std::string> notes_of(const Report& report, const ReportedFinding& finding) {
  std::vector<std::string> sentences;
  if (finding.only_with) sentences.push_back(only_with_text(*finding.only_with));
  if (finding.loop_reads != 0) {
    sentences.push_back(fmt::format(
        "the loop reads the same {} over and over: a list has a cycle, or a walk does not advance",
        finding.loop_reads == 1 ? "word" : fmt::format("{} words", finding.loop_reads)));
  }
  if (finding.own_checker_accepts)
    sentences.emplace_back("your own heap checker finds nothing wrong with this heap");
  for (const std::size_t part : finding.other_parts) {
    sentences.push_back("the same happens in " + report.prepared->parts[part].name);
  }
  return sentences;
}

}  // namespace heapvet
