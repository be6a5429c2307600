#include "checker/build/toolchain.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "checker/inspect/screening.hpp"
#include "host/sandbox/process.hpp"

namespace heapvet {
namespace {

constexpr double kCompilerSeconds = 20;
constexpr std::uint64_t kCompilerMemory = std::uint64_t{1} << 30U;
constexpr std::uint64_t kLargestPreprocessed = std::uint64_t{32} << 20U;
constexpr std::size_t kMessageLines = 16;
constexpr std::size_t kMessageColumns = 200;

fs::path needed_clang() {
  if (const auto found = find_clang()) return *found;
  throw UserError(
      "no Clang was found to compile the submission: install the packages clang and lld");
}

fs::path runtime_archive(std::string_view name, Target target) {
  return libexec_dir() / "runtime" /
         fmt::format("lib{}{}.a", name, target == Target::WatchedI386 ? 32 : 64);
}

bool gcc_initialises_locals(const fs::path& gcc) {
  constexpr long kFirstVersionThatCan = 12;
  static const std::string version = run_process({.arguments = {gcc, "-dumpversion"}}).out;
  return std::strtol(version.c_str(), nullptr, 10) >= kFirstVersionThatCan;
}

bool reads_as_cxx(const Outline& outline) {
  const auto& used = outline.used;
  return (used.contains("namespace") && used.contains("using")) || used.contains("cout") ||
         (used.contains("class") && used.contains("public"));
}

bool defines_extern_inline(const Outline& outline) {
  return std::ranges::any_of(outline.defined, [](const auto& entry) {
    return entry.second.type.contains("extern") && entry.second.type.contains("inline");
  });
}

/// The first errors, without the warnings around them.
std::string errors_in(const std::string& diagnostics) {
  std::string errors;
  std::size_t kept = 0;
  bool in_error = diagnostics.find("error: ") == std::string::npos;
  for (const std::string& line : split(diagnostics, '\n')) {
    const auto says = [&](std::string_view words) { return line.find(words) != std::string::npos; };
    if (says("error: ")) in_error = !says("too many errors") && !says("linker command failed");
    if (says(": warning: ") || says(" generated.") || says("compilation terminated"))
      in_error = false;
    if (!in_error || says("In file included from") || ++kept > kMessageLines) continue;
    errors += "\n" + line.substr(0, kMessageColumns);
  }
  return errors;
}

}  // namespace

std::optional<fs::path> find_clang() {
  constexpr int kNewest = 30;
  constexpr int kOldest = 15;
  std::optional<fs::path> found = find_program(HEAPVET_CLANG);
  for (int version = kNewest; !found && version >= kOldest; --version) {
    found = find_program(fmt::format("clang-{}", version));
  }
  return found ? found : find_program("clang");
}

std::vector<Reading> readings_to_try(bool named_cxx, const Outline& outline) {
  std::vector<Reading> readings = {{},
                                   {.gcc = true},
                                   {.newest = true},
                                   {.cxx = true},
                                   {.gcc = true, .cxx = true},
                                   {.cxx = true, .newest = true}};
  if (reads_as_cxx(outline)) std::rotate(readings.begin(), readings.begin() + 3, readings.end());
  if (defines_extern_inline(outline))
    readings.insert(readings.begin(), {{.c99_inline = true}, {.gcc = true, .c99_inline = true}});
  std::erase_if(readings, [&](const Reading& each) {
    return (named_cxx && !each.cxx) || (each.gcc && !find_program(each.cxx ? "g++" : "gcc"));
  });
  return readings;
}

Toolchain::Toolchain(Reading reading, Target target, fs::path folder)
    : reading_(std::move(reading)),
      target_(target),
      folder_(std::move(folder)),
      compiler_(reading_.gcc ? find_program("gcc").value_or("gcc") : needed_clang()) {
  if (target == Target::WatchedI386 && !fs::exists(runtime_archive("system", target))) {
    throw UserError(
        "32-bit code cannot be built here: on an x86-64 machine, install the packages "
        "g++-multilib and qemu-user, and build heapvet again");
  }
}

std::string Toolchain::compiler_name() const { return compiler_.filename().string(); }

Flags Toolchain::language_flags(bool cxx) const {
  Flags flags;
  if (cxx) {
    flags = {"-x", "c++", reading_.newest ? "-std=gnu++20" : "-std=gnu++17"};
    append(flags,
           reading_.gcc ? Flags{"-fpermissive", "-Wno-narrowing"} : Flags{"-fno-strict-return"});
  } else {
    flags = {"-x", "c", reading_.newest ? "-std=gnu2x" : "-std=gnu11"};
    if (reading_.common) flags.emplace_back("-fcommon");
    if (!reading_.newest && !reading_.c99_inline) flags.emplace_back("-fgnu89-inline");
    append(flags, {"-Wno-error=implicit-function-declaration", "-Wno-error=implicit-int",
                   "-Wno-error=int-conversion", "-Wno-error=incompatible-pointer-types"});
  }
  if (!reading_.gcc) flags.emplace_back("-Wno-everything");
  if (target_ == Target::WatchedI386) flags.emplace_back("-m32");
  // The driver resets a module's variables, but not its thread-locals. There is only one thread.
  append(flags, {"-D__thread=", "-D_Thread_local=", "-Dthread_local=", "-D__NO_CTYPE",
                 "-U_FORTIFY_SOURCE", "-fno-strict-aliasing", "-fsigned-char"});
  return flags;
}

Flags Toolchain::unwatched_flags() const {
  Flags flags = {"-fPIC", "-ffunction-sections", "-fno-omit-frame-pointer"};
  // Without the last four, the optimiser turns a calloc made of malloc and memset into a call to
  // itself.
  const Flags optimised = {"-O2",
                           "-fno-semantic-interposition",
                           "-fno-stack-protector",
                           "-fno-builtin-malloc",
                           "-fno-builtin-calloc",
                           "-fno-builtin-realloc",
                           "-fno-builtin-free"};
  append(flags, target_ == Target::Optimised ? optimised : Flags{"-O0", "-g"});
  return flags;
}

// The variants get the like of these from HEAPVET_WATCH, in cmake/layer.cmake.
Flags Toolchain::watching_flags(bool check_indices) const {
  Flags flags = unwatched_flags();
  append(flags, neutralising_defines());
  if (target_ == Target::Optimised) return flags;
  append(flags, {"-fsanitize=kernel-address", "-fstack-protector-strong"});
  if (reading_.gcc) {
    append(flags,
           {"-fsanitize-coverage=trace-pc", "--param=asan-instrumentation-with-call-threshold=0",
            "--param=asan-stack=0", "--param=asan-globals=1", "-fmax-errors=3"});
    // Without builtins, the calls stay as they were written, and the stand-ins see them all.
    if (!reading_.optimisation.empty())
      append(flags, {reading_.optimisation, "-fno-builtin", "-fno-optimize-sibling-calls"});
    if (gcc_initialises_locals(compiler_)) flags.emplace_back("-ftrivial-auto-var-init=pattern");
  } else {
    append(flags, {"-fsanitize-coverage=trace-pc,no-prune", "-mllvm",
                   "-asan-instrumentation-with-call-threshold=0", "-mllvm", "-asan-opt=0", "-mllvm",
                   "-asan-stack=0", "-ftrivial-auto-var-init=pattern", "-ferror-limit=3",
                   "-Wreturn-type", "-Wno-error=return-type", "-Wpointer-to-int-cast",
                   "-Wint-to-pointer-cast", "-Wint-conversion", "-Wno-error=int-conversion"});
  }
  if (check_indices)
    flags.emplace_back(reading_.gcc ? "-fsanitize=bounds" : "-fsanitize=array-bounds");
  return flags;
}

Flags Toolchain::link_flags(bool cxx) const {
  // A header that defines variables gives them to every file that includes it.
  Flags flags = {"-shared", "-Wl,-Bsymbolic", "-Wl,-z,muldefs", "-Wl,--as-needed", "-lm"};
  if (cxx) flags.emplace_back("-lstdc++");
  if (target_ == Target::WatchedI386) flags.emplace_back("-m32");
  return flags;
}

Toolchain::Output Toolchain::run(const fs::path& program, Flags arguments) const {
  arguments.insert(arguments.begin(), program.string());
  ProcessResult result =
      run_process({.arguments = arguments,
                   .folder = folder_,
                   .confinement = Confinement{.writable = {folder_}, .may_spawn = true},
                   .cpu_seconds = kCompilerSeconds,
                   .memory_bytes = kCompilerMemory,
                   .output_bytes = kLargestPreprocessed});
  if (result.end == ProcessResult::End::OutOfTime ||
      result.end == ProcessResult::End::OutOfMemory || result.out.size() >= kLargestPreprocessed) {
    throw UserError(
        "compiling it takes more than the limits of {} s, {} MiB of memory and {} MiB of text",
        kCompilerSeconds, kCompilerMemory >> 20U, kLargestPreprocessed >> 20U);
  }
  if (result.err.find("invalid linker name") != std::string::npos) {
    throw UserError("no linker was found for the submission: install the package lld");
  }
  if (!result.ok()) {
    const std::string errors = errors_in(result.err);
    throw BuildFailure("does not compile:" + errors,
                       {.cuts_pointers = errors.find("loses information") != std::string::npos});
  }
  return {std::move(result.out), std::move(result.err)};
}

std::string Toolchain::preprocess(const fs::path& source, Flags flags) const {
  append(flags, {"-E", "-dD", source});
  return run(compiler_, flags).text;
}

std::string Toolchain::compile(const fs::path& source, Flags flags, const fs::path& object) const {
  append(flags, {"-c", source, "-o", object});
  return run(compiler_, flags).warnings;
}

void Toolchain::link(const std::vector<fs::path>& objects, bool cxx, const fs::path& module) const {
  const fs::path scripts = share_dir() / "labs/runtime/link";
  Flags arguments(objects.begin(), objects.end());
  append(arguments, {"-Wl,--whole-archive", runtime_archive("system", target_)});
  if (target_ != Target::Optimised) arguments.push_back(runtime_archive("strings", target_));
  if (cxx) arguments.push_back(runtime_archive("cxx", target_));
  append(arguments, {"-Wl,--no-whole-archive", "-fuse-ld=lld", "-nostartfiles", "-o", module,
                     "-Wl,--threads=1,--gc-sections,-z,now,-z,norelro,--image-base=0x10000000",
                     "-Wl,--wrap=__sanitizer_cov_trace_pc,--init=heapvet_none,--fini=heapvet_none",
                     "-Wl,--emit-relocs",  // By these, host/lines/ finds the basic blocks.
                     "-T", scripts / "module.ld", "-Xlinker",
                     "--version-script=" + (scripts / "exports.map").string()});
  append(arguments, link_flags(cxx));
  run(needed_clang(), arguments);
}

}  // namespace heapvet
