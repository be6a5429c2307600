// bench, workload, run and record.

#include "bench/bench.hpp"
#include <fmt/core.h>
#include <algorithm>
#include "bench/program/run.hpp"
#include "cli/command.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

std::vector<Argument> arguments_of(MemoryArguments& given) {
  return {{"-b,--block", &given.basic_block, "The basic block of a buddy system or pool"},
          {"-s,--memory", &given.memory, "An arena's length, or the most that a heap may grow to"}};
}

std::vector<Argument> arguments_of(WorkloadSize& size) {
  return {{"--items", &size.items, "The items of each workload; see `heapvet list`"},
          {"--rounds", &size.rounds, "How often each workload sweeps, swaps or starts again"},
          {"-n", &size.n, "The n of Ackermann's A(n, m)"},
          {"-m", &size.m, "The m of Ackermann's A(n, m)"},
          {"--seed", &size.seed, "Chooses the workloads' sizes and shuffles (default 1)"}};
}

}  // namespace

Command bench_command() {
  const auto options = std::make_shared<BenchOptions>();
  std::vector<Argument> arguments = {
      {"SUBJECT", &options->subjects,
       "Variants, submissions, system, mimalloc, jemalloc (default: all but submissions)"},
      {"-w,--workload", &options->workloads, "Standard workloads (default: all)"},
      {"--trace", &options->traces, "Trace files to measure on"},
      {"--lab", &options->lab, "The submissions' lab, by name or file"},
      {"--against", &options->against, "The subject that times are a ratio to"},
      {"--repeats", &options->repeats, "Timed runs of each subject on each workload (default 3)"},
      {"--time", &options->cut_off, "CPU seconds after which a run is cut off; 0 is never"},
      {"--small-pages", &options->small_pages, "Do not ask the kernel for huge pages"},
      {"--format", &options->format, "Of the results", false, {"text", "json", "csv", "html"}},
      {"--out", &options->out, "A folder to save the results in as well"}};
  std::ranges::copy(arguments_of(options->memory), std::back_inserter(arguments));
  std::ranges::copy(arguments_of(options->sizes.size), std::back_inserter(arguments));
  return {arguments, [options] { return run_bench(*options); }};
}

Command workload_command() {
  const auto name = std::make_shared<std::string>();
  const auto sizes = std::make_shared<WorkloadOptions>();
  std::vector<Argument> arguments = arguments_of(sizes->size);
  arguments.push_back({"NAME", name.get(), "A workload of `heapvet list`", true});
  return {arguments, [name, sizes] {
            const Workload& workload = workload_called(*name);
            const WorkloadSize size = sizes->size_for(workload);
            fmt::print("{}", to_file_text({}));
            stream_workload(workload, size, [](std::span<const Call> calls) {
              fmt::print("{}", to_text(Trace{{calls.begin(), calls.end()}}));
              return true;
            });
            return kPassed;
          }};
}

Command run_command() {
  const auto options = std::make_shared<RunOptions>();
  std::vector<Argument> arguments = {
      {"SUBJECT", &options->subject, "A variant, a submission, system, mimalloc or jemalloc", true},
      {"--", &options->program, "The program and its arguments"},
      {"--lab", &options->lab, "The submission's lab, by name or file"},
      {"--part", &options->part, "Which of a submission's allocators (default: the first)"},
      {"--check", &options->check, "Check the heap's invariants as the program runs"},
      {"--check-every", &options->check_every, "The same, after every so many calls"},
      {"--format", &options->format, "Of the summary, on stderr", false, {"text", "json"}}};
  std::ranges::copy(arguments_of(options->memory), std::back_inserter(arguments));
  return {arguments, [options] { return run_preloaded(*options); }};
}

Command record_command() {
  const auto program = std::make_shared<std::vector<std::string>>();
  const auto out = std::make_shared<std::string>();
  return {{{"--", program.get(), "The program and its arguments"},
           {"-o,--out", out.get(),
            "A file such as ls.trace, or a folder for a trace of each process (default: "
            "PROGRAM.trace here)"}},
          [program, out] { return record_program(*program, *out); }};
}

}  // namespace heapvet
