#include "checker/find/match.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "base/lists.hpp"
#include "base/text/decode.hpp"

namespace heapvet {
namespace {

constexpr std::size_t kMostNamesShown = 6;

/// A file that could be a part's main file.
struct Candidate {
  ChosenPart chosen;
  std::size_t name_rank = 0;  ///< Its place among the usual names, or kUnusualName.
  std::size_t stubs = 0;
  std::size_t conditions = 0;

  static constexpr std::size_t kUnusualName = ~std::size_t{0};

  /// The least is the likeliest to be what the student meant to hand in.
  auto order() const {
    const SubmittedFile& file = *chosen.main;
    return std::tuple(name_rank == kUnusualName, is_header_name(file.relative),
                      name_rank == kUnusualName && file.outline.find("main") != nullptr, stubs,
                      name_rank, looks_set_aside(file.relative),
                      std::distance(file.relative.begin(), file.relative.end()), ~file.text.size(),
                      file.relative);
  }
};

/// How well one lab fits a submission. For each of the lab's parts it ranks the files that meet the
/// lab's conditions, and takes the likeliest. `merit` then compares one lab with another.
class LabMatch {
 public:
  LabMatch(const std::shared_ptr<const Lab>& lab, const std::vector<ChosenPart>& files, bool named)
      : whole_(whole_lab(*lab)), dialects_(sections_of(*lab, "dialect")), named_(named) {
    choice_.lab = lab;
    std::vector<Section> parts = sections_of(*lab, "part");
    if (parts.empty()) parts.emplace_back();
    for (const Section& part : parts) match_part(part, files);
  }

  bool found() const { return !choice_.parts.empty(); }
  const Choice& choice() const { return choice_; }

  /// The greatest wins.
  auto merit() const {
    return std::tuple(choice_.lab->table("priority").whole, usual_name_, conditions_);
  }

 private:
  std::optional<Candidate> consider(const Section& part, const ChosenPart& file) const {
    const SourceFacts& facts = file.facts;
    if (!all_hold(whole_.when, facts) || !all_hold(part.when, facts)) return std::nullopt;
    const auto dialect = std::ranges::find_if(
        dialects_, [&](const Section& each) { return all_hold(each.when, facts); });
    if (dialect == dialects_.end() && !dialects_.empty()) return std::nullopt;
    const Section chosen_dialect = dialects_.empty() ? Section{} : *dialect;

    const Settings settings = settle(*choice_.lab, chosen_dialect.name, part.name, facts);
    const std::string name = lower_case(facts.file_name);
    const auto& ignored = settings.build.ignore;
    if (!named_ && contains(ignored, name)) return std::nullopt;

    Candidate candidate{.chosen = file, .name_rank = Candidate::kUnusualName};
    candidate.chosen.part = part;
    candidate.chosen.dialect = chosen_dialect.name;
    std::vector<std::string> interface;
    for (const Section* section : {&whole_, &chosen_dialect, &part}) {
      const auto usual = std::ranges::find_if(
          section->files, [&](const auto& each) { return lower_case(each) == name; });
      if (usual != section->files.end()) {
        candidate.name_rank = static_cast<std::size_t>(usual - section->files.begin());
      }
      candidate.conditions += section->when.size();
      for (const Condition& condition : section->when) append(interface, condition.names());
    }
    if (interface.empty()) interface = words_of_call(settings);
    const auto is_own = [&](const auto& each) { return file.main->outline.find(each) != nullptr; };
    // A test program that includes the allocator's source is not the allocator.
    const bool own = std::ranges::any_of(interface, is_own);
    if (!own && !file.beside.empty()) return std::nullopt;
    for (const std::string& each : interface) {
      const Definition* definition = facts.outline.find(each);
      if (!own || (definition != nullptr && definition->stub)) ++candidate.stubs;
    }
    return candidate;
  }

  /// A lab with no conditions is known by what its adapter calls.
  static std::vector<std::string> words_of_call(const Settings& settings) {
    std::vector<std::string> words;
    const LabValue adapter = settings.table("adapter");
    if (const LabValue* call = adapter.find("malloc")) {
      for (const Token& token : tokenize(call->text())) words.emplace_back(token.text);
    }
    return words;
  }

  void match_part(const Section& part, const std::vector<ChosenPart>& files) {
    std::vector<Candidate> candidates;
    for (const ChosenPart& file : files) {
      if (auto candidate = consider(part, file)) candidates.push_back(std::move(*candidate));
    }
    if (candidates.empty()) {
      if (!part.tier.empty() && !named_)
        choice_.notes.emplace_back(note::TierNotAttempted{part.tier});
      return;
    }
    std::ranges::sort(candidates, {}, [](const Candidate& candidate) { return candidate.order(); });
    const Candidate& best = candidates.front();
    usual_name_ = usual_name_ || best.name_rank != Candidate::kUnusualName;
    conditions_ = std::max(conditions_, best.conditions);
    const std::vector<std::string>& usual = part.files.empty() ? whole_.files : part.files;
    const bool expects_name = !named_ && !usual.empty() && !takes_any_file(*choice_.lab);
    if (best.name_rank == Candidate::kUnusualName && expects_name) {
      choice_.notes.emplace_back(
          note::UsualFileMissing{short_list(usual, " or "), best.chosen.main->relative});
    }
    choice_.parts.push_back(best.chosen);
    note_rivals(candidates);
  }

  void note_rivals(const std::vector<Candidate>& candidates) {
    const ChosenPart& best = candidates.front().chosen;
    std::vector<std::string> rivals;
    for (const Candidate& rival : candidates) {
      const SubmittedFile& file = *rival.chosen.main;
      if (file.text != best.main->text) rivals.push_back(file.relative.string());
    }
    if (rivals.empty() || !best.beside.empty() || candidates.front().conditions == 0) return;
    choice_.notes.emplace_back(note::RivalFiles{best.main->relative, short_list(rivals)});
  }

  Section whole_;
  std::vector<Section> dialects_;
  bool named_;
  Choice choice_;
  bool usual_name_ = false;
  std::size_t conditions_ = 0;
};

}  // namespace

std::optional<Choice> best_match(const std::vector<std::shared_ptr<const Lab>>& labs,
                                 const std::vector<ChosenPart>& files, bool named) {
  std::optional<LabMatch> best;
  for (const auto& lab : labs) {
    LabMatch match(lab, files, named);
    if (match.found() && (!best || match.merit() > best->merit())) best = std::move(match);
  }
  return best ? std::optional(best->choice()) : std::nullopt;
}

std::vector<std::string> names_wanted_by(const Lab& lab) {
  std::vector<Section> sections = {whole_lab(lab)};
  for (const std::string_view kind : {"dialect", "part"}) append(sections, sections_of(lab, kind));
  std::vector<std::string> wanted;
  for (const Section& section : sections) {
    for (const Condition& condition : section.when) {
      if (!condition.names().empty()) wanted.push_back(short_list(condition.names(), " or "));
    }
    if (!wanted.empty()) break;
  }
  return wanted;
}

bool looks_set_aside(const fs::path& path) {
  const std::string lower = lower_case(path.string());
  for (const Token& token : tokenize(lower)) {
    for (std::string_view rest = token.text; !rest.empty();) {
      const Token word{.text = rest.substr(0, rest.find('_'))};
      if (is_among(word, {"old", "bak", "backup", "backups", "draft", "drafts", "copy", "orig",
                          "original", "starter", "skeleton", "template", "test", "tests", "tmp"})) {
        return true;
      }
      rest.remove_prefix(std::min(word.text.size() + 1, rest.size()));
    }
  }
  return false;
}

std::string short_list(const std::vector<std::string>& names, std::string_view between) {
  std::string list;
  for (std::size_t index = 0; index < std::min(names.size(), kMostNamesShown); ++index) {
    list.append(index == 0 ? "" : between).append(names[index]);
  }
  return names.size() > kMostNamesShown ? list + " and more" : list;
}

Choice choose(Submission& submission, const std::shared_ptr<const Lab>& given) {
  std::vector<ChosenPart> files;
  for (const SubmittedFile* file : submission.candidates()) {
    files.push_back({.main = file, .facts = submission.facts_of(*file)});
  }
  std::vector<std::shared_ptr<const Lab>> labs = given ? std::vector{given} : built_in_labs();
  if (!given) std::erase_if(labs, [](const auto& lab) { return names_wanted_by(*lab).empty(); });
  const bool named = submission.is_single_file();
  std::optional<Choice> choice = best_match(labs, files, named);
  if (!choice) choice = best_match(labs, with_neighbours(files), named);
  if (!choice) refuse_unmatched(submission, labs, files, given);
  for (ChosenPart& part : choice->parts) {
    if (!named) join_neighbours(submission, *choice->lab, part);
  }
  if (!named && !given) note_unknown_allocators(files, *choice);
  return *choice;
}

}  // namespace heapvet
