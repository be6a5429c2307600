
#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text/decode.hpp"
#include "checker/find/match.hpp"

namespace heapvet {
namespace {

/// An untouched handout has a known interface, and nothing behind it.
void refuse_if_only_stubs(const Submission& submission,
                          const std::vector<std::shared_ptr<const Lab>>& labs,
                          std::vector<ChosenPart> files) {
  for (ChosenPart& file : files) {
    for (auto& entry : file.facts.outline.defined) entry.second.stub = false;
  }
  const std::optional<Choice> if_written = best_match(labs, files, submission.is_single_file());
  if (!if_written) return;
  const SubmittedFile& main = *if_written->parts.front().main;
  std::vector<std::string> stubs;
  for (const auto& [name, definition] : main.outline.defined) {
    if (definition.stub) stubs.push_back(name);
  }
  throw UserError("{}: not attempted: {} is for lab {}, but has only stubs for {}",
                  submission.subject(), main.relative.string(), if_written->lab->name,
                  short_list(stubs));
}

}  // namespace

void note_unknown_allocators(const std::vector<ChosenPart>& files, Choice& choice) {
  // A course's own folder is full of its drivers; only a lab that takes any file can be misled.
  if (!takes_any_file(*choice.lab)) return;
  const ChosenPart& chosen = choice.parts.front();
  std::vector<fs::path> others;
  for (const ChosenPart& file : files) {
    const auto offers = [&](std::string_view word) {
      return std::ranges::any_of(file.main->outline.defined, [&](const auto& entry) {
        const auto& [name, definition] = entry;
        return definition.is_function && !definition.stub && !definition.type.contains("static") &&
               lower_case(name).find(word) != std::string::npos &&
               !chosen.facts.outline.used.contains(name);
      });
    };
    if (offers("alloc") && offers("free") && file.main->outline.find("main") == nullptr)
      others.push_back(file.main->relative);
  }
  if (others.empty()) return;
  std::ranges::sort(others, {}, [](const fs::path& path) {
    return std::pair(std::distance(path.begin(), path.end()), path);
  });
  choice.notes.emplace_back(
      note::UnknownAllocators{chosen.main->relative, short_list({others.begin(), others.end()})});
}

void refuse_unmatched(const Submission& submission,
                      const std::vector<std::shared_ptr<const Lab>>& labs,
                      const std::vector<ChosenPart>& files,
                      const std::shared_ptr<const Lab>& given) {
  refuse_if_only_stubs(submission, labs, files);
  std::vector<std::string> functions;
  std::string broken;
  for (const ChosenPart& file : files) {
    if (broken.empty() && file.main->outline.has_unclosed_bracket) broken = file.main->relative;
    for (const auto& [name, definition] : file.main->outline.defined) {
      if (definition.is_function && !definition.type.contains("static")) functions.push_back(name);
    }
  }
  // The names that sound like an allocator's come first, as the list is cut short.
  const auto order = [](const std::string& name) {
    const std::string lower = lower_case(name);
    return std::pair(
        lower.find("alloc") == std::string::npos && lower.find("free") == std::string::npos, name);
  };
  std::ranges::sort(functions, {}, order);
  functions.erase(std::unique(functions.begin(), functions.end()), functions.end());
  const std::string defines = functions.empty() ? "no function" : short_list(functions);
  std::string remarks;
  if (!submission.problems().empty())
    remarks = " Skipped " + short_list(submission.problems(), "; ") + ".";
  if (!broken.empty()) remarks += " " + broken + " does not compile: a bracket is never closed.";
  if (files.empty()) throw UserError("{}: no usable source.{}", submission.subject(), remarks);
  if (given) {
    throw UserError("{}: not the interface of lab {}, which needs {}; it defines {}.{}",
                    submission.subject(), given->name, short_list(names_wanted_by(*given)), defines,
                    remarks);
  }
  throw UserError(
      "{}: no known interface; it defines {}.{} `heapvet list` shows the labs, and --lab takes a "
      "lab file that describes another.",
      submission.subject(), defines, remarks);
}

}  // namespace heapvet
