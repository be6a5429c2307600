#include "checker/campaign/folder.hpp"

#include <unistd.h>

#include <algorithm>

#include "base/error.hpp"
#include "checker/run/trace_file.hpp"
#include "harness/trace/bytes.hpp"
#include "host/protocol/jobs.hpp"

namespace heapvet {
namespace {

/// By the subject's place and not its text, so that a campaign goes on after a fix.
fs::path default_campaign_folder(const std::string& subject) {
  std::error_code missing;
  const fs::path place = fs::canonical(subject, missing);
  if (missing) return cache_dir() / "fuzz" / subject;
  return cache_dir() / "fuzz" /
         fmt::format("{:.40}-{:.8}", place.stem().string(), content_name(place.native()));
}

}  // namespace

CampaignFolder::CampaignFolder(const std::string& subject, const fs::path& out)
    : path_(out.empty() ? default_campaign_folder(subject) : out), absolute_(fs::absolute(path_)) {
  for (const fs::path& folder : {corpus(), found(), logs()}) {
    std::error_code error;
    fs::create_directories(folder, error);
    if (!error && access(folder.c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
    if (error) throw UserError("{}: cannot be written: {}", folder.string(), error.message());
  }
}

std::size_t CampaignFolder::inputs() const { return files_directly_in(corpus()).size(); }

void CampaignFolder::keep_found(const Rule& rule, const Trace& trace) const {
  write_file(found() / found_file_name(rule, trace), to_file_text(trace));
}

std::vector<Trace> CampaignFolder::found_traces() const {
  std::vector<Trace> traces;
  for (const fs::path& file : files_directly_in(found())) {
    // Another campaign in this folder removes a trace once it has shrunk it.
    if (fs::exists(file)) traces.push_back(load_trace(file));
  }
  std::ranges::sort(traces, {},
                    [](const Trace& one) { return std::pair(one.calls.size(), to_text(one)); });
  return traces;
}

std::vector<fs::path> files_directly_in(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code error;
  for (const fs::path& entry : entries_of(folder)) {
    if (entry.filename().native()[0] != '.' && fs::is_regular_file(entry, error))
      files.push_back(entry);
  }
  return files;
}

void keep_input(const fs::path& corpus, const Trace& trace) {
  const std::string bytes = encode_trace(trace);
  write_file(corpus / content_name(bytes), bytes);
}

}  // namespace heapvet
