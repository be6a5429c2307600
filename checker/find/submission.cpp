#include "checker/find/submission.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/archive/extract.hpp"
#include "base/error.hpp"
#include "base/lists.hpp"
#include "base/text/decode.hpp"

namespace heapvet {
namespace {

constexpr std::uintmax_t kLargestSource = std::uintmax_t{4} << 20U;
constexpr std::uintmax_t kMostSourceBytes = std::uintmax_t{64} << 20U;
constexpr std::size_t kDeepestFolder = 4096;
constexpr std::size_t kMostEntries = 20'000;

bool has_extension(const fs::path& path, std::initializer_list<std::string_view> extensions) {
  return contains(extensions, lower_case(path.extension().string()));
}

bool is_source_name(const fs::path& path) {
  return has_extension(path, {".c"}) || is_cxx_name(path) || is_header_name(path);
}

bool is_litter(const fs::path& path) {
  const std::string name = path.filename().string();
  return name.starts_with('.') || name == "__MACOSX" || name == "CMakeFiles";
}

bool lies_within(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first ==
         folder.end();
}

/// Where there are no symbolic links, Git writes a link as a file that holds its target.
bool is_link_as_text(const std::string& text) {
  return text.find_first_of(" \n#;") == std::string::npos && is_source_name(text);
}

}  // namespace

bool is_header_name(const fs::path& path) {
  return has_extension(path, {".h", ".hh", ".hpp", ".hxx", ".inc"});
}

bool is_cxx_name(const fs::path& path) {
  return has_extension(path, {".cc", ".cpp", ".cxx", ".c++", ".hh", ".hpp", ".hxx"});
}

std::size_t nearness(const fs::path& left, const fs::path& right) {
  const fs::path first = left.parent_path();
  const fs::path second = right.parent_path();
  const auto parted = std::mismatch(first.begin(), first.end(), second.begin(), second.end());
  const auto shared = static_cast<std::size_t>(std::distance(first.begin(), parted.first));
  const auto aside = static_cast<std::size_t>(std::distance(parted.first, first.end()));
  return (shared + 1) * kDeepestFolder - aside;
}

std::vector<Include> includes_in(std::string_view text, const std::vector<Token>& tokens) {
  std::vector<Include> includes;
  for (const Token& token : tokens) {
    if (token.kind != Token::Kind::Directive) continue;
    const std::vector<Token> words = tokenize(token.text);
    if (words.size() < 2 || !is_among(words[0], {"include", "import"})) continue;
    const auto open = static_cast<std::size_t>(words[1].text.data() - text.data());
    const std::size_t close = text.find_first_of("\">\n", open + 1);
    if (words[1].kind == Token::Kind::Word || close == std::string_view::npos) {
      includes.emplace_back();
    } else {
      includes.push_back(
          {std::string(text.substr(open + 1, close - open - 1)), text[open] == '"', open + 1});
    }
  }
  return includes;
}

Submission::Submission(const std::string& subject, const fs::path& scratch) : subject_(subject) {
  std::error_code error;
  const fs::path path = fs::canonical(subject, error);
  if (error && error != std::errc::no_such_file_or_directory) {
    throw UserError("{}: {}", subject, error.message());
  }
  if (error) {
    throw UserError("{}: no such file, folder or variant{}", subject,
                    fs::is_symlink(subject, error) ? " (it is a dangling link)" : "");
  }
  if (is_archive(subject)) {
    extract_archive(subject, scratch);
    root_ = fs::canonical(scratch);
    extracted_ = true;
    list_folder();
  } else if (fs::is_directory(path)) {
    root_ = path;
    list_folder();
  } else {
    root_ = fs::canonical(fs::absolute(subject).parent_path());
    named_file_ = fs::path(subject).filename();
    loaded_[*named_file_] = read(*named_file_);
    list_siblings();
  }
}

void Submission::list_folder() {
  std::error_code error;
  std::vector<fs::path> archives;
  std::size_t entries = 0;
  fs::recursive_directory_iterator entry(root_, fs::directory_options::skip_permission_denied,
                                         error);
  for (; !error && entry != fs::recursive_directory_iterator(); entry.increment(error)) {
    if (++entries > kMostEntries) {
      throw UserError("{}: over the limit of {} files", subject_, kMostEntries);
    }
    if (is_litter(entry->path())) {
      entry.disable_recursion_pending();
    } else if (is_source_name(entry->path())) {
      paths_.push_back(entry->path().lexically_relative(root_));
    } else if (is_archive(entry->path())) {
      archives.push_back(entry->path().lexically_relative(root_));
    }
  }
  if (error) throw UserError("{}: cannot be read: {}", subject_, error.message());
  std::ranges::sort(paths_);
  if (!paths_.empty()) return;
  const std::string hint =
      archives.empty() ? ""
                       : fmt::format("; it holds the archive {}, which can be checked by itself",
                                     std::min_element(archives.begin(), archives.end())->string());
  throw UserError("{}: no C or C++ source file in it{}", subject_, hint);
}

void Submission::list_siblings() {
  for (const fs::path& entry : entries_of(root_)) {
    if (paths_.size() == kMostEntries) break;
    if (is_source_name(entry) && !is_litter(entry)) paths_.push_back(entry.filename());
  }
}

SubmittedFile Submission::read(const fs::path& relative) {
  const bool named = relative == named_file_;
  const std::string shown = named ? subject_ : relative.string();
  std::error_code error;
  const fs::path target = fs::canonical(root_ / relative, error);
  if (error) throw UserError(shown + ": a dangling link");
  if (!named && !lies_within(target, root_)) {
    throw UserError(shown + ": a link that leads out of the submission");
  }
  if (!fs::is_regular_file(target)) throw UserError(shown + ": not a regular file");
  if (const std::uintmax_t size = fs::file_size(target); size > kLargestSource) {
    throw UserError("{}: {} bytes is over the limit of {} MiB for a source file", shown, size,
                    kLargestSource >> 20U);
  }
  const std::string bytes = read_file(target, kLargestSource);
  bytes_loaded_ += bytes.size();
  if (looks_binary(bytes)) throw UserError(shown + ": a binary file, not C or C++ source");
  SubmittedFile file{.relative = relative,
                     .original = extracted_ ? fs::path() : root_ / relative,
                     .text = decode_text(bytes)};
  if (is_link_as_text(file.text)) throw UserError(shown + ": a link that was saved as text");
  if (file.text.find_first_not_of(" \t\n") == std::string::npos &&
      (named || !is_header_name(relative))) {
    throw UserError(shown + ": the file is empty");
  }
  const std::vector<Token> tokens = tokenize(file.text);
  file.outline = outline_of(tokens);
  file.includes = includes_in(file.text, tokens);
  return file;
}

const SubmittedFile* Submission::load(const fs::path& relative) {
  const auto [slot, added] = loaded_.try_emplace(relative);
  if (added) {
    if (bytes_loaded_ > kMostSourceBytes) {
      throw UserError("{}: its sources are over the limit of {} MiB", subject_,
                      kMostSourceBytes >> 20U);
    }
    try {
      slot->second = read(relative);
    } catch (const UserError& error) {
      problems_.emplace_back(error.what());
    }
  }
  return slot->second ? &*slot->second : nullptr;
}

std::optional<std::string> Submission::text_of(const fs::path& relative) try {
  return read(relative).text;
} catch (const UserError&) {
  return std::nullopt;
}

std::vector<const SubmittedFile*> Submission::all_files() {
  std::vector<const SubmittedFile*> files;
  for (const fs::path& path : paths_) {
    if (const SubmittedFile* file = load(path)) files.push_back(file);
  }
  return files;
}

std::vector<const SubmittedFile*> Submission::candidates() {
  return named_file_ ? std::vector{load(*named_file_)} : all_files();
}

const SubmittedFile* Submission::resolve(const SubmittedFile& from, const Include& include) {
  std::string name = include.name;
  std::replace(name.begin(), name.end(), '\\', '/');
  const fs::path beside = (from.relative.parent_path() / name).lexically_normal();
  if (!beside.has_filename()) return nullptr;
  std::error_code error;
  if (beside.is_relative() && *beside.begin() != ".." &&
      fs::exists(fs::symlink_status(root_ / beside, error))) {
    if (const SubmittedFile* file = load(beside)) return file;
  }
  // Else a Makefile gave an include path, or the student's file system ignores case.
  const std::string wanted = lower_case(beside.filename().string());
  const SubmittedFile* best = nullptr;
  for (const fs::path& path : paths_) {
    if (lower_case(path.filename().string()) != wanted) continue;
    if (!include.quoted && !("/" + path.string()).ends_with("/" + name)) continue;
    if (best && nearness(path, from.relative) <= nearness(best->relative, from.relative)) continue;
    if (const SubmittedFile* file = load(path); file != nullptr && file != &from) best = file;
  }
  return best;
}

SourceFacts Submission::facts_of(const SubmittedFile& file) {
  SourceFacts facts{.file_name = file.name(), .mentioned = file.outline.used};
  std::set<const SubmittedFile*> seen = {&file};
  for (std::vector<const SubmittedFile*> pending = {&file}; !pending.empty();) {
    const SubmittedFile* next = pending.back();
    pending.pop_back();
    facts.outline.add(next->outline);
    for (const Include& include : next->includes) {
      const SubmittedFile* header = resolve(*next, include);
      if (header != nullptr && seen.insert(header).second) pending.push_back(header);
    }
  }
  return facts;
}

}  // namespace heapvet
