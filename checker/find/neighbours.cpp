
#include <algorithm>

#include "checker/find/match.hpp"

namespace heapvet {
namespace {

/// Whether both define a function of one name for all to see, as two drafts of an allocator do.
bool are_rivals(const Outline& left, const Outline& right) {
  const auto exported = [](const Definition* definition) {
    return definition != nullptr && definition->is_function && !definition->type.contains("static");
  };
  return std::ranges::any_of(left.defined, [&](const auto& entry) {
    return exported(&entry.second) && exported(right.find(entry.first));
  });
}

}  // namespace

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
        joined.back().facts.outline.add(other->facts.outline);
      }
    }
  }
  return joined;
}

void join_neighbours(Submission& submission, const Lab& lab, ChosenPart& chosen) {
  if (!chosen.beside.empty()) return;
  if (!settle(lab, chosen.dialect, chosen.part.name, chosen.facts).build.several_files) return;
  for (const SubmittedFile* file : submission.all_files()) {
    if (file == chosen.main || is_header_name(file->relative) || file->outline.find("main") ||
        file->relative.parent_path() != chosen.main->relative.parent_path() ||
        looks_set_aside(file->relative.filename()) ||
        are_rivals(file->outline, chosen.facts.outline)) {
      continue;
    }
    chosen.beside.push_back(file);
    chosen.facts.outline.add(file->outline);
  }
}

std::optional<ChosenPart> without_neighbour(Submission& submission, const Lab& lab,
                                            const ChosenPart& chosen, const SubmittedFile& file) {
  ChosenPart rest = chosen;
  std::erase(rest.beside, &file);
  rest.facts = submission.facts_of(*rest.main);
  for (const SubmittedFile* other : rest.beside) {
    rest.facts.outline.add(submission.facts_of(*other).outline);
  }
  if (!all_hold(whole_lab(lab).when, rest.facts) || !all_hold(rest.part.when, rest.facts)) {
    return std::nullopt;
  }
  return rest;
}

}  // namespace heapvet
