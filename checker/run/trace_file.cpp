#include "checker/run/trace_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text/decode.hpp"
#include "harness/course_traces/course_trace.hpp"
#include "harness/trace/bytes.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

constexpr std::uintmax_t kLargestTraceFile = std::uintmax_t{1} << 30U;

/// libFuzzer names its files by their SHA-1, perhaps after "crash-" or the like.
bool has_fuzzer_name(const fs::path& file) {
  constexpr std::size_t kDigits = 40;
  const std::string name = file.filename();
  const std::size_t start = name.find_last_not_of("0123456789abcdef") + 1;
  return name.size() - start == kDigits && (start == 0 || name[start - 1] == '-');
}

bool has_text_extension(const fs::path& file) {
  return file.extension() == ".trace" || file.extension() == ".rep" || file.extension() == ".txt";
}

}  // namespace

Trace load_trace(const fs::path& file) {
  const std::string bytes = read_file(file, kLargestTraceFile);
  try {
    const auto version = encoded_version(bytes);
    if (version > kTraceBytesVersion) {
      throw TraceError(fmt::format("this input has format version {}; this heapvet reads 1 to {}",
                                   *version, kTraceBytesVersion));
    }
    if (version || has_fuzzer_name(file)) return decode_trace(bytes);
    if (looks_binary(bytes)) {
      if (has_text_extension(file)) throw TraceError("this is binary data, not trace text");
      return decode_trace(bytes);
    }
    const std::string text = decode_text(bytes);
    if (auto course_trace = parse_course_trace(text)) return std::move(*course_trace);
    return parse_trace(text);
  } catch (const TraceError& error) {
    throw UserError("{}: {}", file.string(), error.what());
  }
}

bool is_unmarked_binary(const fs::path& file) {
  const std::string bytes = read_file(file, kLargestTraceFile);
  return !encoded_version(bytes) && !has_fuzzer_name(file) && looks_binary(bytes);
}

std::vector<fs::path> trace_files(const std::vector<std::string>& files_or_folders) {
  std::vector<fs::path> files;
  for (const std::string& name : files_or_folders) {
    std::error_code error;
    if (!fs::is_directory(name, error)) {
      files.emplace_back(name);
      continue;
    }
    const auto before = static_cast<std::ptrdiff_t>(files.size());
    for (fs::recursive_directory_iterator entry(name, error), end; !error && entry != end;
         entry.increment(error)) {
      if (entry->path().filename().string().starts_with('.')) {
        entry.disable_recursion_pending();
      } else if (entry->is_regular_file()) {
        files.push_back(entry->path());
      }
    }
    if (error) throw UserError("{}: cannot be read: {}", name, error.message());
    if (files.begin() + before == files.end())
      throw UserError(name + ": the folder holds no files");
    std::sort(files.begin() + before, files.end());
  }
  return files;
}

}  // namespace heapvet
