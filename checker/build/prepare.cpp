#include "checker/build/prepare.hpp"

#include <fmt/core.h>

#include <exception>

#include "allocators/subjects/registry.hpp"
#include "checker/build/module.hpp"
#include "checker/find/match.hpp"

namespace heapvet {
namespace {

/// Builds one part for any target, by the first Reading that works. The Judge asks for other builds
/// only after a failure, so each is made on demand, and its result or its error is kept.
class PartBuilder {
 public:
  PartBuilder(ModuleSource source, std::shared_ptr<WorkFolder> work, std::string name)
      : source_(std::move(source)), work_(std::move(work)), name_(std::move(name)) {}

  /// Throws BuildFailure with the complaint of the likeliest reading.
  /// With a `gcc_level`, such as -O0, only GCC is tried.
  BuiltModule build(Target target, const std::string& gcc_level = "") {
    const auto [slot, added] = builds_.try_emplace({target, gcc_level});
    if (added) {
      try {
        slot->second.module = build_afresh(target, gcc_level);
      } catch (...) {
        slot->second.failure = std::current_exception();
      }
    }
    if (slot->second.failure) std::rethrow_exception(slot->second.failure);
    return slot->second.module;
  }

  BuiltModule build_without_assertions(Target target) const {
    PartBuilder other(source_, work_, name_ + "-ndebug");
    other.source_.author.defines.emplace_back("-DNDEBUG");
    return other.build(target);
  }

  BuiltModule build_for_authors_word_size() {
    if (source_.author.bits != 0)
      return build(source_.author.bits == 32 ? Target::WatchedI386 : Target::Watched);
    try {
      return build(Target::Watched);
    } catch (const BuildFailure& failure) {
      const ChosenPart& chosen = source_.chosen;
      if (!settle(*source_.lab, chosen.dialect, chosen.part.name, chosen.facts).build.i386) throw;
      try {
        return build(Target::WatchedI386);
      } catch (const BuildFailure&) {
        // Casts that are right for the course's target would hide the real mistake.
        if (failure.kind.cuts_pointers) throw;
        throw failure;
      } catch (const UserError& error) {
        throw UserError("{}\n{}", failure.what(), error.what());
      }
    }
  }

 private:
  struct Outcome {
    BuiltModule module;
    std::exception_ptr failure;
  };

  BuiltModule build_afresh(Target target, const std::string& gcc_level) const {
    const SubmittedFile& main = *source_.chosen.main;
    const fs::path folder =
        work_->path() / fmt::format("build-{}-{}{}", name_, static_cast<int>(target), gcc_level);
    std::optional<BuildFailure> complaint;
    for (Reading reading :
         readings_to_try(is_cxx_name(main.relative), source_.chosen.facts.outline)) {
      if (!gcc_level.empty() && !reading.gcc) continue;
      if (gcc_level != "-O0") reading.optimisation = gcc_level;
      try {
        BuiltModule built = build_module(source_, reading, target, folder);

        // A heap at an address beyond 32 bits is a detail of the 64-bit course.
        if (built.build.i386 && built.build.specification.os.break_start > UINT32_MAX) {
          built.build.specification.os.break_start = 0;
        }
        return built;
      } catch (const BuildFailure& failure) {
        // A reading under which the submission itself compiled knows more than one under which not.
        const auto compiled = [](const BuildFailure& one) {
          return one.kind.linking || one.kind.in_adapter;
        };
        if (!complaint || (compiled(failure) && !compiled(*complaint))) complaint = failure;
      } catch (const UserError& error) {
        throw UserError(about_main(error.what()));
      }
    }
    if (!complaint) throw UserError(about_main("GCC is not installed"));
    throw complaint->reworded(about_main(complaint->what()));
  }

  std::string about_main(const std::string& problem) const {
    const Submission& submission = *source_.submission;
    const std::string file =
        submission.is_single_file() ? "" : source_.chosen.main->relative.string() + ": ";
    return submission.subject() + ": " + file + problem;
  }

  ModuleSource source_;
  std::shared_ptr<WorkFolder> work_;
  std::string name_;  ///< Of its folders.
  std::map<std::pair<Target, std::string>, Outcome> builds_;
};

/// Builds the part and adds it, with its tiers.
void add_part(const ModuleSource& source, Prepared& prepared,
              std::vector<std::string>& missing_tiers) {
  const auto builder =
      std::make_shared<PartBuilder>(source, prepared.work, std::to_string(prepared.parts.size()));
  const BuiltModule built = builder->build_for_authors_word_size();
  Part part{.name = source.chosen.part.name,
            .build = built.build,
            .build_optimised = [builder] { return builder->build(Target::Optimised).build; },
            .assumes_32_bits = built.assumes_32_bits || built.build.i386,
            .has_build_file = !source.author.file.empty()};
  part.build_without_assertions = [builder](bool narrow) {
    return builder->build_without_assertions(narrow ? Target::WatchedI386 : Target::Watched).build;
  };
  if (built.settings.build.i386 && !built.build.i386 && source.author.bits == 0) {
    part.build_i386 = [builder] { return builder->build(Target::WatchedI386).build; };
  }
  if (!built.build.gcc && !source.author.clang) {
    const auto gcc_at = [&](const std::string& level) {
      return [builder, level](bool narrow) {
        return builder->build(narrow ? Target::WatchedI386 : Target::Watched, level).build;
      };
    };
    part.build_with_gcc = gcc_at("-O0");
    const std::string& level =
        source.author.file.empty() ? built.settings.build.optimisation : source.author.optimisation;
    if (!level.empty() && level != "-O0") part.build_with_optimising_gcc = gcc_at(level);
  }
  prepared.parts.push_back(std::move(part));
  append(prepared.notes, built.notes);
  if (!source.chosen.part.tier.empty()) add_once(prepared.tiers, source.chosen.part.tier);
  for (const std::string& tier : built.settings.tiers) add_once(prepared.tiers, tier);
  for (const std::string& tier : built.settings.tiers_not_attempted) add_once(missing_tiers, tier);
}

/// A file with an optional function may be a draft that the student's own build leaves out.
void add_part_that_compiles(ModuleSource source, Prepared& prepared,
                            std::vector<std::string>& missing_tiers) {
  try {
    add_part(source, prepared, missing_tiers);
  } catch (const BuildFailure& failure) {
    const auto broken = std::ranges::find_if(source.chosen.beside, [&](const SubmittedFile* file) {
      return failure.points_into(file->relative);
    });
    if (broken == source.chosen.beside.end()) throw;
    const SubmittedFile& file = **broken;
    auto rest = without_neighbour(*source.submission, *source.lab, source.chosen, file);
    if (!rest) throw;
    source.chosen = std::move(*rest);
    add_part_that_compiles(std::move(source), prepared, missing_tiers);
    prepared.notes.emplace_back(note::FileLeftOut{file.relative});
  }
}

/// The file with the usual name may be a stale copy.
std::string hint_at_rivals(const Choice& choice) {
  std::vector<note::RivalFiles> all;
  for (const Note& note : choice.notes) {
    if (const auto* rivals = std::get_if<note::RivalFiles>(&note)) add_once(all, *rivals);
  }
  std::string hint;
  for (const auto& [checked, others] : all) {
    hint += fmt::format("\nheapvet checked {}, not {}; name a file to check that one.",
                        checked.string(), others);
  }
  return hint;
}

bool runs_i386() try { return !i386_driver().empty(); } catch (const UserError&) {
  return false;
}

/// The user's `bits` outrank the build file's. That is passed over where 32 bits cannot be run.
AuthorBuild settle_author(Submission& submission, const SubmittedFile& main, std::uint64_t bits,
                          std::vector<Note>& notes) {
  AuthorBuild author = author_build(submission, main);
  if (bits != 0 || (author.bits == 32 && !runs_i386())) author.bits = 0;
  Flags taken = author.defines;
  if (author.bits != 0) taken.push_back(fmt::format("-m{}", author.bits));
  if (!taken.empty()) notes.emplace_back(note::AuthorsFlags{author.file, taken});
  if (bits != 0) author.bits = static_cast<unsigned>(bits);
  return author;
}

Prepared prepare_submission(const std::string& subject, const std::string& lab,
                            std::uint64_t bits) {
  const std::shared_ptr<const Lab> given = lab.empty() ? nullptr : load_lab(lab);
  Prepared prepared{.subject = subject, .work = std::make_shared<WorkFolder>()};
  const auto submission = std::make_shared<Submission>(subject, prepared.work->path() / "unpacked");
  const Choice choice = choose(*submission, given);
  prepared.lab = choice.lab;
  prepared.lab_name = choice.lab->name;
  prepared.notes = choice.notes;

  std::vector<std::string> missing_tiers;
  for (const ChosenPart& chosen : choice.parts) {
    try {
      const AuthorBuild author = settle_author(*submission, *chosen.main, bits, prepared.notes);
      add_part_that_compiles({submission, choice.lab, chosen, author}, prepared, missing_tiers);
    } catch (const BuildFailure& failure) {
      // An abandoned attempt at an optional tier must not cost the verdict on the rest.
      if (chosen.part.tier.empty() || prepared.parts.empty()) {
        throw failure.reworded(failure.what() + hint_at_rivals(choice));
      }
      prepared.notes.emplace_back(note::TierNotCounted{chosen.part.tier, failure.what()});
    }
  }
  for (const std::string& tier : missing_tiers) {
    if (!contains(prepared.tiers, tier)) prepared.notes.emplace_back(note::TierNotAttempted{tier});
  }
  for (const std::string& problem : submission->problems()) {
    if (!submission->is_single_file()) prepared.notes.emplace_back(note::FileSkipped{problem});
  }
  return prepared;
}

}  // namespace

Prepared prepare(const std::string& subject, const std::string& lab, std::uint64_t bits) {
  const Variant* variant = variant_named(subject);
  if (variant == nullptr) return prepare_submission(subject, lab, bits);
  if (bits == 32) throw UserError("{} is a built-in variant, which is built for 64 bits", subject);
  if (!lab.empty()) {
    throw UserError(
        "{0} is a built-in variant, to which --lab does not apply; write ./{0} "
        "for a file or folder of that name",
        subject);
  }
  Prepared prepared{.subject = subject, .work = std::make_shared<WorkFolder>()};
  prepared.parts.push_back(
      {.build = {.variant = subject, .specification = variant->specification}});
  return prepared;
}

}  // namespace heapvet
