#include "bench/detection/engines.hpp"

#include <fmt/core.h>

#include <boost/algorithm/string/replace.hpp>
#include <cstring>

#include "checker/run/driver.hpp"
#include "checker/search/search.hpp"
#include "host/sandbox/process.hpp"

#include "bench/baseline/exchange.hpp"

namespace heapvet {
namespace {

std::string run_compiler(std::vector<std::string> arguments, const std::vector<std::string>& more) {
  arguments.insert(arguments.begin(), HEAPVET_CLANG);
  arguments.insert(arguments.end(), more.begin(), more.end());
  const ProcessResult result =
      run_process({.arguments = arguments, .output_bytes = std::uint64_t{1} << 24U});
  if (!result.ok()) throw std::runtime_error("cannot compile a mutant again: " + result.err);
  return result.out;
}

/// With libc's own sbrk, mmap and malloc: none of heapvet's stand-ins.
void build_for_baseline(const Recipe& recipe, const fs::path& folder) {
  std::vector<std::string> objects;
  for (const Recipe::Unit& unit : recipe.units) {
    objects.push_back(folder / fmt::format("{}.o", objects.size()));
    run_compiler(unit.flags,
                 {"-O1", "-fPIC", "-w", "-fno-builtin", "-fno-strict-aliasing",
                  "-fsanitize=address,fuzzer-no-link", "-c", unit.source, "-o", objects.back()});
  }
  run_compiler(objects, {"-shared", "-fuse-ld=lld", "-Wl,-Bsymbolic", "-Wl,-z,lazy", "-lstdc++",
                         "-lm", "-o", folder / BaselineExchange::kModule});
}

BaselineExchange exchange_for(const Specification& lab, double cpu_limit) {
  const Setup setup = lab.setups.empty() ? Setup() : lab.setups[0];
  return {.alignment = lab.alignment,
          .length = setup.length,
          .basic_block = setup.basic_block,
          .break_start = lab.os.break_start,
          .small_blocks_align_less = lab.small_blocks_align_less,
          .tries_zero = lab.stance(Trigger::ZeroSize) == Stance::Required,
          .frees_large_blocks = lab.reuses_memory,
          .init_resets_break = lab.os.init_resets_break,
          .cpu_limit = cpu_limit};
}

}  // namespace

Attempt run_search(const Prepared& prepared, std::size_t part, bool guided, std::uint64_t budget) {
  Build build = prepared.parts.at(part).build;
  if (guided) add_literal_sizes(build);
  SearchJob::Answer answer;
  try {
    answer = run_job(build, SearchJob{.budget = budget / prepared.parts.size(),
                                      .guided = guided,
                                      .first_only = true,
                                      .digest = !guided});
  } catch (const DriverDied& death) {
    return {.caught = !death.out_of_memory && DriverJudge().repeat_death(build, death.trace),
            .rule = "crash"};
  }
  Attempt attempt = {.caught = answer.calls_to_first.has_value(),
                     .calls = answer.calls_to_first.value_or(answer.calls),
                     .digest = std::to_string(answer.digest)};
  attempt.seconds = attempt.caught ? answer.cpu_seconds_to_first : answer.cpu_seconds;
  for (const auto& [trace, finding] : answer.problems) {
    if (finding.severity == Severity::Warning) {
      attempt.warnings.emplace_back(finding.violation.rule->name);
    } else {
      attempt.rule = finding.violation.rule->name;
    }
  }
  return attempt;
}

Attempt run_baseline(const Build& build, double cpu_limit) {
  const WorkFolder work;
  build_for_baseline(build.recipe, work.path());
  BaselineExchange exchange = exchange_for(build.specification, cpu_limit);
  const fs::path shared = work.path() / BaselineExchange::kFile;
  write_file(shared, {reinterpret_cast<const char*>(&exchange), sizeof exchange});
  // The harness finds a loop by CPU time. libFuzzer's timeout is for a deadlock, which uses none.
  const ProcessResult result = run_process(
      {.arguments = {own_program().parent_path() / "heapvet-baseline", "-seed=1", "-timeout=30",
                     "-close_fd_mask=3", "-verbosity=0", "-print_funcs=0"},
       .folder = work.path()});
  std::memcpy(&exchange, read_file(shared, sizeof exchange).data(), sizeof exchange);
  if (result.status == BaselineExchange::kCannotStart) {
    throw std::runtime_error("the baseline did not start: " + result.err);
  }
  return {.caught = !result.ok(), .calls = exchange.calls, .seconds = exchange.cpu_seconds};
}

std::string object_code(const Prepared& prepared) {
  std::string code;
  for (const Part& part : prepared.parts) {
    for (const Recipe::Unit& unit : part.build.recipe.units) {
      if (!unit.watched) continue;
      code += run_compiler(unit.flags, {"-O2", "-g0", "-w", "-fno-builtin", "-fno-strict-aliasing",
                                        "-fno-verbose-asm", "-S", unit.source, "-o", "-"});
    }
  }
  boost::replace_all(code, prepared.work->path().string(), "");
  return code;
}

}  // namespace heapvet
