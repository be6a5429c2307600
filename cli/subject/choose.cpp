#include "cli/subject/choose.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <tuple>

#include "cli/error.hpp"
#include "cli/text/decode.hpp"

namespace heapvet {
namespace {

constexpr std::size_t kMostNamesShown = 6;

std::string short_list(const std::vector<std::string>& names, std::string_view between = ", ") {
  std::string list;
  for (std::size_t index = 0; index < std::min(names.size(), kMostNamesShown); ++index) {
    list.append(index == 0 ? "" : between).append(names[index]);
  }
  return names.size() > kMostNamesShown ? list + " and more" : list;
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

/// A file that could be a part's main file.
struct Contender {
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
  std::optional<Contender> contend(const Section& part, const ChosenPart& file) const {
    const Evidence& evidence = file.evidence;
    if (!all_hold(whole_.when, evidence) || !all_hold(part.when, evidence)) return std::nullopt;
    const auto dialect = std::find_if(dialects_.begin(), dialects_.end(), [&](const Section& each) {
      return all_hold(each.when, evidence);
    });
    if (dialect == dialects_.end() && !dialects_.empty()) return std::nullopt;
    const Section chosen_dialect = dialects_.empty() ? Section{} : *dialect;

    const Settings settings = settle(*choice_.lab, chosen_dialect.name, part.name, evidence);
    const std::string name = lower_case(evidence.file_name);
    const auto& ignored = settings.build.ignore;
    if (!named_ && std::count(ignored.begin(), ignored.end(), name) > 0) return std::nullopt;

    Contender contender{.chosen = file, .name_rank = Contender::kUnusualName};
    contender.chosen.part = part;
    contender.chosen.dialect = chosen_dialect.name;
    std::vector<std::string> interface;
    for (const Section* section : {&whole_, &chosen_dialect, &part}) {
      const auto usual = std::find_if(section->files.begin(), section->files.end(),
                                      [&](const auto& each) { return lower_case(each) == name; });
      if (usual != section->files.end()) {
        contender.name_rank = static_cast<std::size_t>(usual - section->files.begin());
      }
      contender.conditions += section->when.size();
      for (const Condition& condition : section->when) {
        for (const std::string& each : condition.names()) interface.push_back(each);
      }
    }
    if (interface.empty()) interface = words_of_call(settings);
    const auto is_own = [&](const auto& each) { return file.main->outline.find(each) != nullptr; };
    // A test program that includes the allocator's source is not the allocator.
    const bool own = std::any_of(interface.begin(), interface.end(), is_own);
    if (!own && !file.beside.empty()) return std::nullopt;
    for (const std::string& each : interface) {
      const Definition* definition = evidence.outline.find(each);
      if (!own || (definition != nullptr && definition->stub)) ++contender.stubs;
    }
    return contender;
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
    std::vector<Contender> contenders;
    for (const ChosenPart& file : files) {
      if (auto contender = contend(part, file)) contenders.push_back(std::move(*contender));
    }
    if (contenders.empty()) {
      if (!part.tier.empty() && !named_) choice_.notes.push_back("not attempted: " + part.tier);
      return;
    }
    std::sort(contenders.begin(), contenders.end(),
              [](const auto& left, const auto& right) { return left.order() < right.order(); });
    const Contender& best = contenders.front();
    usual_name_ = usual_name_ || best.name_rank != Contender::kUnusualName;
    conditions_ = std::max(conditions_, best.conditions);
    choice_.parts.push_back(best.chosen);
    note_rivals(contenders);
  }

  void note_rivals(const std::vector<Contender>& contenders) {
    const ChosenPart& best = contenders.front().chosen;
    std::vector<std::string> rivals;
    for (const Contender& rival : contenders) {
      const SubmittedFile& file = *rival.chosen.main;
      if (file.text != best.main->text) rivals.push_back(file.relative.string());
    }
    if (rivals.empty() || !best.beside.empty() || contenders.front().conditions == 0) return;
    const std::string note = fmt::format("checked {}, not {}; name a file to check that one",
                                         best.main->relative.string(), short_list(rivals));
    if (std::count(choice_.notes.begin(), choice_.notes.end(), note) == 0) {
      choice_.notes.push_back(note);
    }
  }

  Section whole_;
  std::vector<Section> dialects_;
  bool named_;
  Choice choice_;
  bool usual_name_ = false;
  std::size_t conditions_ = 0;
};

/// Each file, with the evidence of the other library sources in its folder.
std::vector<ChosenPart> with_neighbours(const std::vector<ChosenPart>& files) {
  constexpr std::size_t kMostNeighbours = 40;
  std::map<fs::path, std::vector<const ChosenPart*>> folders;
  for (const ChosenPart& file : files) {
    if (is_header_name(file.main->relative) || file.main->outline.find("main")) continue;
    folders[file.main->relative.parent_path()].push_back(&file);
  }
  std::vector<ChosenPart> joined;
  for (const auto& [folder, neighbours] : folders) {
    if (neighbours.size() < 2 || neighbours.size() > kMostNeighbours) continue;
    for (const ChosenPart* file : neighbours) {
      joined.push_back(*file);
      for (const ChosenPart* other : neighbours) {
        if (other == file) continue;
        joined.back().beside.push_back(other->main);
        joined.back().evidence.outline.add(other->evidence.outline);
      }
    }
  }
  return joined;
}

/// Whether both define a function of one name for all to see, as two drafts of an allocator do.
bool are_rivals(const Outline& left, const Outline& right) {
  const auto exported = [](const Definition* definition) {
    return definition != nullptr && definition->is_function && !definition->type.contains("static");
  };
  return std::any_of(left.defined.begin(), left.defined.end(), [&](const auto& entry) {
    return exported(&entry.second) && exported(right.find(entry.first));
  });
}

/// A main file that has all that the lab needs may still leave realloc to the file beside it.
void join_neighbours(Submission& submission, const Lab& lab, ChosenPart& chosen) {
  if (!chosen.beside.empty()) return;
  if (!settle(lab, chosen.dialect, chosen.part.name, chosen.evidence).build.several_files) return;
  for (const SubmittedFile* file : submission.all_files()) {
    if (file == chosen.main || is_header_name(file->relative) || file->outline.find("main") ||
        file->relative.parent_path() != chosen.main->relative.parent_path() ||
        looks_set_aside(file->relative.filename()) ||
        are_rivals(file->outline, chosen.evidence.outline)) {
      continue;
    }
    chosen.beside.push_back(file);
    chosen.evidence.outline.add(file->outline);
  }
}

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
  for (const std::string_view kind : {"dialect", "part"}) {
    for (Section& section : sections_of(lab, kind)) sections.push_back(std::move(section));
  }
  std::vector<std::string> wanted;
  for (const Section& section : sections) {
    for (const Condition& condition : section.when) {
      if (!condition.names().empty()) wanted.push_back(short_list(condition.names(), " or "));
    }
    if (!wanted.empty()) break;
  }
  return wanted;
}

/// An untouched handout has a known interface, and nothing behind it.
void refuse_if_only_stubs(const Submission& submission,
                          const std::vector<std::shared_ptr<const Lab>>& labs,
                          std::vector<ChosenPart> files) {
  for (ChosenPart& file : files) {
    for (auto& entry : file.evidence.outline.defined) entry.second.stub = false;
  }
  const std::optional<Choice> if_written = best_match(labs, files, submission.is_single_file());
  if (!if_written) return;
  const SubmittedFile& main = *if_written->parts.front().main;
  std::vector<std::string> stubs;
  for (const auto& [name, definition] : main.outline.defined) {
    if (definition.stub) stubs.push_back(name);
  }
  throw UserError(fmt::format("{}: not attempted: {} is for lab {}, but has only stubs for {}",
                              submission.subject(), main.relative.string(), if_written->lab->name,
                              short_list(stubs)));
}

[[noreturn]] void refuse_unknown(const Submission& submission, const std::vector<ChosenPart>& files,
                                 const std::shared_ptr<const Lab>& given) {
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
  std::sort(functions.begin(), functions.end(),
            [&](auto& left, auto& right) { return order(left) < order(right); });
  functions.erase(std::unique(functions.begin(), functions.end()), functions.end());
  const std::string defines = functions.empty() ? "no function" : short_list(functions);
  std::string remarks;
  if (!submission.problems().empty())
    remarks = " Skipped " + short_list(submission.problems(), "; ") + ".";
  if (!broken.empty()) remarks += " " + broken + " does not compile: a bracket is never closed.";
  if (files.empty())
    throw UserError(fmt::format("{}: no usable source.{}", submission.subject(), remarks));
  if (given) {
    throw UserError(fmt::format("{}: not the interface of lab {}, which needs {}; it defines {}.{}",
                                submission.subject(), given->name,
                                short_list(names_wanted_by(*given)), defines, remarks));
  }
  throw UserError(fmt::format(
      "{}: no known interface; it defines {}.{} `heapvet list` shows the labs, and --lab takes a "
      "lab file that describes another.",
      submission.subject(), defines, remarks));
}

}  // namespace

Choice choose(Submission& submission, const std::shared_ptr<const Lab>& given) {
  std::vector<ChosenPart> files;
  for (const SubmittedFile* file : submission.candidates()) {
    files.push_back({.main = file, .evidence = submission.evidence_of(*file)});
  }
  std::vector<std::shared_ptr<const Lab>> labs = given ? std::vector{given} : built_in_labs();
  if (!given) std::erase_if(labs, [](const auto& lab) { return names_wanted_by(*lab).empty(); });
  const bool named = submission.is_single_file();
  std::optional<Choice> choice = best_match(labs, files, named);
  if (!choice) choice = best_match(labs, with_neighbours(files), named);
  if (!choice) {
    refuse_if_only_stubs(submission, labs, files);
    refuse_unknown(submission, files, given);
  }
  for (ChosenPart& part : choice->parts) {
    if (!named) join_neighbours(submission, *choice->lab, part);
  }
  return *choice;
}

std::optional<ChosenPart> without_neighbour(Submission& submission, const Lab& lab,
                                            const ChosenPart& chosen, const SubmittedFile& file) {
  ChosenPart rest = chosen;
  std::erase(rest.beside, &file);
  rest.evidence = submission.evidence_of(*rest.main);
  for (const SubmittedFile* other : rest.beside) {
    rest.evidence.outline.add(submission.evidence_of(*other).outline);
  }
  if (!all_hold(whole_lab(lab).when, rest.evidence) || !all_hold(rest.part.when, rest.evidence)) {
    return std::nullopt;
  }
  return rest;
}

}  // namespace heapvet
