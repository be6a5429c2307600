#include "checker/build/module.hpp"

#include <fmt/core.h>

#include <utility>

#include "checker/build/adapter.hpp"
#include "checker/build/helpers.hpp"
#include "checker/build/preprocessed.hpp"
#include "checker/build/warnings.hpp"
#include "checker/inspect/header_constant.hpp"
#include "checker/inspect/screening.hpp"

namespace heapvet {
namespace {

/// One attempt to build a part, with one compiler, language and target.
///
/// It preprocesses the main file to learn which of the lab's cases apply, and compiles it with the
/// adapter appended, so that static functions can be reached. It then links, adding whichever of
/// the student's other files defines a missing symbol, until none is missing. The Specification
/// comes last, because it may use constants from the linked module.
class ModuleBuilder {
 public:
  ModuleBuilder(const ModuleSource& source, const Reading& reading, Target target,
                const fs::path& folder)
      : source_(source),
        chosen_(source.chosen),
        tools_(reading, target, folder),
        folder_(folder),
        cxx_(reading.cxx) {
    built_.build.i386 = target == Target::WatchedI386;
    built_.build.gcc = reading.gcc;
    built_.build.c_as_cxx = reading.cxx && !is_cxx_name(chosen_.main->relative);
  }

  /// Whether two files define the same variable, as old C lets them.
  bool shares_variables() const { return shares_variables_; }

  BuiltModule build() {
    try {
      compile_main();
      compile_support();
      describe(link());
    } catch (const BuildFailure& failure) {
      throw failure.reworded(tree_->as_shown(failure.what()));
    }
    return std::move(built_);
  }

 private:
  Settings settle_on(const SourceFacts& facts) const {
    return settle(*source_.lab, chosen_.dialect, chosen_.part.name, facts);
  }

  Recipe::Unit unit_of(const fs::path& file, bool cxx, bool watched) const {
    Recipe::Unit unit{
        .source = file, .cxx = cxx, .watched = watched, .flags = tools_.language_flags(cxx)};
    if (watched) append(unit.flags, source_.author.defines);
    append(unit.flags, built_.settings.build.flags);
    append(unit.flags, tree_->include_flags());
    return unit;
  }

  Preprocessed preprocess(const Recipe::Unit& unit) const {
    Flags flags = unit.flags;
    append(flags, tools_.watching_flags(false));
    return read_preprocessed(tools_.preprocess(unit.source, flags), *tree_);
  }

  void compile(Recipe::Unit unit, bool check_indices) {
    const fs::path object = folder_ / fmt::format("{}.o", objects_.size());
    Flags flags = unit.flags;
    unit.instrumentation =
        unit.watched ? tools_.watching_flags(check_indices) : tools_.unwatched_flags();
    append(flags, unit.instrumentation);
    const std::string warnings = tools_.compile(unit.source, flags, object);
    if (unit.watched) {
      const std::vector<ElfSymbol> symbols = ElfFile(object).symbols(SHT_SYMTAB);
      if (const auto refusal = refusal_of_object(symbols)) throw UserError(*refusal);
      for (const ElfSymbol& symbol : symbols) {
        if (!symbol.defined || symbol.local || symbol.function || unit.cxx) continue;
        shares_variables_ = !variables_.insert(symbol.name).second || shares_variables_;
      }
      built_.assumes_32_bits = built_.assumes_32_bits || warns_of_cut_pointers(warnings);
      append(built_.build.missing_returns, missing_returns_in(warnings, tree_->sources()));
    }
    cxx_ = cxx_ || unit.cxx;
    objects_.push_back(object);
    built_.build.recipe.units.push_back(std::move(unit));
  }

  /// The main file, under an adapter that is still empty.
  Recipe::Unit copy_main() {
    tree_.emplace(*source_.submission, *chosen_.main, built_.settings.build, folder_);
    const fs::path main = tree_->add(*chosen_.main);
    Recipe::Unit unit = unit_of(tree_->lab_folder() / "heapvet_adapter.c", cxx_, true);
    append(unit.flags, {"-include", main});
    write_file(unit.source, "");
    return unit;
  }

  /// The text as written is a first guess at the cases; the preprocessor has the last word.
  void compile_main() {
    built_.settings = settle_on(chosen_.facts);
    Recipe::Unit unit = copy_main();
    Preprocessed main = preprocess(unit);
    facts_ = chosen_.facts;
    facts_.outline.defined = main.outline.defined;
    facts_.outline.add(main.outline);
    for (const SubmittedFile* file : chosen_.beside) facts_.outline.add(file->outline);
    const BuildSettings guessed = std::exchange(built_.settings, settle_on(facts_)).build;
    if (guessed != built_.settings.build) {
      unit = copy_main();
      main = preprocess(unit);
    }
    adapter_ = adapter_source(built_.settings, facts_, main.names, *tree_);
    write_file(unit.source, adapter_);
    for (const auto& entry : main.outline.defined) main_defines_.insert(entry.first);
    try {
      compile(unit, !main.outline.has_open_array);
    } catch (const BuildFailure& failure) {
      write_file(unit.source, "");
      compile(unit, false);  // Throws if the submission itself is at fault.
      throw BuildFailure(fmt::format("compiles, but is no dialect that lab {} knows. That is a "
                                     "limit of the lab, whose adapter {}",
                                     source_.lab->name, failure.what()),
                         {.in_adapter = true});
    }
    compiled_.insert(chosen_.main);
  }

  void compile_support() {
    for (const fs::path& file : built_.settings.build.support) {
      Recipe::Unit unit =
          unit_of(tree_->add_lab_file(file), built_.build.c_as_cxx || is_cxx_name(file), false);
      for (const std::string& macro : feature_macros(tree_->lab_text(), facts_)) {
        unit.flags.push_back("-D" + macro);
      }
      compile(unit, false);
      for (const ElfSymbol& symbol : ElfFile(objects_.back()).symbols(SHT_SYMTAB)) {
        if (symbol.defined && symbol.weak && symbol.function) supplied_.insert(symbol.name);
      }
    }
  }

  void compile_helper(const SubmittedFile& file) {
    if (!compiled_.insert(&file).second) return;
    Recipe::Unit unit =
        unit_of(tree_->add(file), tools_.reading().cxx || is_cxx_name(file.relative), true);
    // The course's own versions of these would replace our stand-ins.
    for (const std::string& name : supplied_) {
      if (is_ignored(file, built_.settings.build))
        unit.flags.push_back(fmt::format("-D{0}=course_{0}", name));
    }
    compile(unit, !preprocess(unit).outline.has_open_array);
  }

  const SubmittedFile* helper_for(const std::string& symbol) const {
    return helper_defining(symbol, source_, built_.settings.build, compiled_);
  }

  /// The linker would not miss a `free` that lies in another file: libc's stand-in would serve.
  void compile_interface_beside() {
    const Words called = outline_of(tokenize(adapter_)).used;
    for (const std::string& name : called) {
      const Definition* definition = facts_.outline.find(name);
      if (definition == nullptr || !definition->is_function || main_defines_.contains(name))
        continue;
      if (const SubmittedFile* helper = helper_for(name)) compile_helper(*helper);
    }
  }

  /// Links, with more of the student's sources each time, until nothing is undefined.
  std::vector<ElfSymbol> link() {
    compile_interface_beside();
    built_.build.module = folder_ / "module.so";
    while (true) {
      tools_.link(objects_, cxx_, built_.build.module);
      const std::vector<ElfSymbol> symbols = ElfFile(built_.build.module).symbols(SHT_DYNSYM);
      std::vector<const SubmittedFile*> helpers;
      std::string undefined;
      for (const ElfSymbol& symbol : symbols) {
        if (symbol.defined || symbol.weak || symbol.from_library) continue;
        if (is_defined_by_driver(symbol.name) || symbol.name == "__asan_handle_no_return") continue;
        append_listed(undefined, outline_names_of(symbol.name).front());
        if (const SubmittedFile* helper = helper_for(symbol.name)) helpers.push_back(helper);
      }
      if (undefined.empty()) return symbols;
      if (helpers.empty())
        throw BuildFailure(
            "does not link: " + why_undefined(undefined, source_, built_.settings.build),
            {.linking = true});
      for (const SubmittedFile* helper : helpers) compile_helper(*helper);
    }
  }

  void describe(const std::vector<ElfSymbol>& symbols) {
    if (const auto refusal = refusal_of_module(symbols)) throw UserError(*refusal);
    const std::vector<std::string> expressions = constant_expressions(built_.settings);
    SubmittedConstants constants;
    std::set<std::string> exports;
    for (const ElfSymbol& symbol : symbols) {
      if (symbol.defined) exports.insert(symbol.name);
      for (std::size_t index = 0; index < expressions.size(); ++index) {
        if (symbol.name == constant_symbol(index)) constants[expressions[index]] = symbol.content;
      }
    }
    if (!exports.contains("heapvet_malloc") || !exports.contains("heapvet_free")) {
      throw UserError("lab {} has no [adapter] for malloc and free", source_.lab->name);
    }
    Build& build = built_.build;
    const Bytes usual_alignment = demands_of(built_.settings, constants, exports).alignment;
    for (const std::string& expression : expressions) {
      if (const auto value = header_constant(*source_.submission, *chosen_.main, expression)) {
        constants[expression] = *value;
      }
    }
    build.specification = demands_of(built_.settings, constants, exports);
    if (build.specification.alignment != usual_alignment) {
      built_.notes.emplace_back(note::OwnAlignment{build.specification.alignment, usual_alignment});
    }
    build.is_given_arena = gives_arena(adapter_);
    build.sources = tree_->sources();
    build.recipe.compiler = tools_.compiler_name();
    build.recipe.link_flags = tools_.link_flags(cxx_);
    for (const fs::path& file : entries_of(share_dir() / "labs/runtime")) {
      if (file.extension() == ".c" || (cxx_ && is_cxx_name(file)))
        build.recipe.runtime.push_back(file);
    }
  }

  const ModuleSource& source_;
  const ChosenPart& chosen_;
  Toolchain tools_;
  fs::path folder_;
  bool cxx_;  ///< Whether any unit is C++.
  std::optional<BuildTree> tree_;
  SourceFacts facts_;
  Words main_defines_;
  Words supplied_;  ///< The functions for which the lab has stand-ins.
  Words variables_;
  bool shares_variables_ = false;
  std::string adapter_;
  std::set<const SubmittedFile*> compiled_;
  std::vector<fs::path> objects_;
  BuiltModule built_;
};

}  // namespace

BuiltModule build_module(const ModuleSource& source, Reading reading, Target target,
                         const fs::path& folder) {
  ModuleBuilder builder(source, reading, target, folder);
  BuiltModule built = builder.build();
  if (!builder.shares_variables()) return built;
  // Only common variables merge with the one that has a value. They cost their red zones.
  reading.common = true;
  return ModuleBuilder(source, reading, target, folder).build();
}

}  // namespace heapvet
