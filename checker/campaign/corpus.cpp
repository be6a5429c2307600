#include "checker/campaign/campaign.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/lists.hpp"
#include "base/text/escape.hpp"
#include "checker/campaign/folder.hpp"
#include "checker/run/driver.hpp"
#include "checker/run/trace_file.hpp"
#include "checker/search/search.hpp"
#include "harness/trace/bytes.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

constexpr std::uintmax_t kLargestCorpusFile = std::uintmax_t{1} << 30U;

struct CorpusInput {
  fs::path file;
  Trace trace;
  bool useful = false;  ///< It is the first with one of its features.
  bool fails = false;
};

/// The shortest first.
std::vector<CorpusInput> load_corpus_inputs(const std::vector<fs::path>& files) {
  std::vector<CorpusInput> inputs;
  inputs.reserve(files.size());
  for (const fs::path& file : files) inputs.push_back({file, load_trace(file)});
  std::ranges::sort(inputs, {}, [](const CorpusInput& one) {
    return std::pair(one.trace.calls.size(), one.file);
  });
  return inputs;
}

void weigh_corpus_inputs(const CheckOptions& subject, std::vector<CorpusInput>& inputs) {
  constexpr std::size_t kInputsPerDriver = 2000;
  Prepared prepared = prepare(subject.subject, subject.lab);
  for (Part& part : prepared.parts) {
    std::set<std::size_t> seen;
    for (std::size_t first = 0; first < inputs.size(); first += kInputsPerDriver) {
      const auto batch =
          std::span(inputs).subspan(first, std::min(kInputsPerDriver, inputs.size() - first));
      std::vector<Trace> traces;
      for (const CorpusInput& input : batch) traces.push_back(input.trace);
      if (first == 0 && part.build.variant.empty()) DriverJudge().play_on_target(part, traces);
      const FeaturesJob::Answer plays = run_job(part.build, FeaturesJob{traces});
      for (std::size_t at = 0; at < batch.size(); ++at) {
        batch[at].fails |= plays.at(at).fails;
        if (batch[at].fails) continue;
        for (const std::size_t feature : plays[at].features) {
          batch[at].useful |= seen.insert(feature).second;
        }
      }
    }
  }
}

/// What a fuzzer wrote, as opposed to a person: it has the header, or a hash for its name.
bool is_fuzzer_made(const fs::path& file) {
  constexpr std::size_t kSha1Digits = 40;
  const std::string name = file.filename();
  return (name.size() == kSha1Digits && name.find_first_not_of("0123456789abcdef") == name.npos) ||
         encoded_version(read_file(file, kLargestCorpusFile));
}

void check_regression_name(const std::string& name) {
  const auto plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '-' || letter == '_';
  };
  if (!std::ranges::all_of(name, plain)) {
    throw UserError("--name '{}': use only letters, digits, - and _", name);
  }
}

}  // namespace

CorpusChange merge_corpus(const CheckOptions& subject, const fs::path& corpus,
                          const std::vector<std::string>& files_or_folders) {
  std::vector<fs::path> offered;
  for (const std::string& source : files_or_folders) {
    // A shard that was stopped at once has an empty corpus.
    std::error_code error;
    if (fs::is_directory(source, error) && fs::is_empty(source, error)) continue;
    append(offered, trace_files({source}));
  }
  std::vector<CorpusInput> inputs = load_corpus_inputs(files_directly_in(corpus));
  const std::size_t kept = inputs.size();
  append(inputs, load_corpus_inputs(offered));
  weigh_corpus_inputs(subject, inputs);

  CorpusChange change{offered.size()};
  for (const CorpusInput& input : std::span(inputs).subspan(kept)) {
    if (input.fails) {
      change.failing.push_back(input.file);
    } else if (input.useful) {
      keep_input(corpus, input.trace);
      ++change.changed;
    }
  }
  return change;
}

CorpusChange minimise_corpus(const CheckOptions& subject, const fs::path& corpus) {
  std::error_code error;
  if (!fs::is_directory(corpus, error)) throw UserError(corpus.string() + ": no such folder");
  std::vector<fs::path> files = files_directly_in(corpus);
  std::erase_if(files, [](const fs::path& file) { return !is_fuzzer_made(file); });
  std::vector<CorpusInput> inputs = load_corpus_inputs(files);
  weigh_corpus_inputs(subject, inputs);

  CorpusChange change{inputs.size()};
  if (!inputs.empty() && std::ranges::none_of(inputs, [](const CorpusInput& input) {
        return input.useful || input.fails;
      })) {
    throw UserError("none of these inputs makes a call that this subject has; nothing is removed");
  }
  for (const CorpusInput& input : inputs) {
    if (input.fails) change.failing.push_back(input.file);
    if (input.fails || input.useful) continue;
    fs::remove(input.file, error);
    if (error) throw UserError("{}: cannot be removed: {}", input.file.string(), error.message());
    ++change.changed;
  }
  return change;
}

fs::path adopt_regression(const CheckOptions& subject, const fs::path& file, const fs::path& corpus,
                          std::string name) {
  check_regression_name(name);
  const Report report = shrink_file(subject, file);
  if (report.verdict == Verdict::NotChecked) throw UserError(report.reason);
  if (report.findings.empty()) {
    throw UserError("{} breaks no rule on {}; adopt a crash before it is fixed", file.string(),
                    subject.subject);
  }
  const ReportedFinding& finding = report.findings[0];
  if (name.empty()) name = finding.rule->name;
  // The version line comes first: the fuzz targets know trace text by it.
  std::string text = to_file_text(finding.trace);
  text.insert(text.find('\n') + 1, fmt::format("# Was {}[{}]: {}\n", name_of(finding.severity),
                                               finding.rule->name, terminal_line(finding.message)));
  fs::path regression = corpus / "regressions" / (name + ".trace");
  std::error_code error;
  if (fs::exists(regression, error) && read_file(regression, kLargestCorpusFile) != text) {
    throw UserError(regression.string() + " holds another trace; choose a new --name");
  }
  write_file(regression, text);
  return regression;
}

}  // namespace heapvet
