#include "checker/build/tree.hpp"

#include <boost/algorithm/string/replace.hpp>

#include "base/text/decode.hpp"

namespace heapvet {
namespace {

constexpr std::uintmax_t kLargestLabSource = std::uintmax_t{4} << 20U;

/// The compiler defines `thread_local` away, which would leave a function's on its stack.
std::string with_static_thread_locals(std::string text) {
  const std::vector<Token> tokens = tokenize(text);
  std::size_t body_end = 0;
  for (std::size_t at = 1; at + 1 < tokens.size(); ++at) {
    if (at > body_end && tokens[at].is("{") && is_among(tokens[at - 1], {")", "const", "noexcept"}))
      body_end = closing_bracket(tokens, at);
    if (at > body_end || !tokens[at].is("thread_local")) continue;
    if (is_among(tokens[at - 1], {"static", "extern"}) ||
        is_among(tokens[at + 1], {"static", "extern"}))
      continue;
    std::string_view("static      ")
        .copy(&text[static_cast<std::size_t>(tokens[at].text.data() - text.data())],
              tokens[at].text.size());
  }
  return text;
}

bool stays_below(const std::string& name) {
  return !name.starts_with('/') && name.find("..") == std::string::npos &&
         name.find('\\') == std::string::npos;
}

}  // namespace

BuildTree::BuildTree(Submission& submission, const SubmittedFile& main,
                     const BuildSettings& settings, fs::path folder)
    : submission_(submission), main_(main), folder_(std::move(folder)) {
  fs::remove_all(folder_);
  for (const char* part : {"src", "include", "lab", "missing"})
    fs::create_directories(folder_ / part);
  std::vector<Include> included;
  for (const auto* headers : {&settings.headers, &settings.fixed_headers}) {
    for (const fs::path& header : *headers) {
      const std::string name = header.filename().string();
      const std::string text = decode_text(read_file(header, kLargestLabSource));
      write_file(folder_ / "include" / name, text);
      append(included, includes_in(text, tokenize(text)));
      stand_ins_[lower_case(name)] = name;
      if (headers == &settings.fixed_headers) fixed_.insert(lower_case(name));
    }
  }
  add(main);
  for (const Include& include : included) forward_to_students(include);
}

void BuildTree::forward_to_students(const Include& include) {
  const std::string lower = lower_case(include.name);
  if (!stand_ins_.contains(lower) || fixed_.contains(lower)) return;
  if (const SubmittedFile* header = submission_.resolve(main_, include)) {
    const fs::path path = add(*header).lexically_relative(folder_ / "include");
    write_file(folder_ / "include" / stand_ins_[lower], "#include \"" + path.string() + "\"\n");
  }
}

/// A path ends up inside quotes, in an #include and in the compiler's line markers.
fs::path BuildTree::copy_of(const fs::path& relative) const {
  std::string name = decode_text(relative.string());
  const auto unquotable = [](unsigned char mark) {
    return mark < ' ' || mark == '"' || mark == '\\';
  };
  std::ranges::replace_if(name, unquotable, '_');
  return folder_ / "src" / name;
}

std::string BuildTree::place(const SubmittedFile& from, const Include& include) {
  const std::string base = include.name.substr(include.name.find_last_of("/\\") + 1);
  const std::string lower = lower_case(base);
  const SubmittedFile* header =
      fixed_.contains(lower) ? nullptr : submission_.resolve(from, include);
  if (header != nullptr) {
    const fs::path copy = add(*header);
    const std::string path = copy.string();
    if (!include.quoted && path.ends_with("/" + include.name)) {
      header_folders_.insert(path.substr(0, path.size() - include.name.size() - 1));
      return include.name;
    }
    return copy.lexically_relative(copy_of(from.relative).parent_path()).string();
  }
  if (stand_ins_.contains(lower) && (include.quoted || base == include.name))
    return stand_ins_[lower];
  if (include.name.starts_with("/usr/include/")) return include.name;
  const std::string name = stays_below(include.name) ? include.name : base;
  if (!include.quoted || base.empty() || !stays_below(name)) return name;
  // A system header of this name still wins. Otherwise the file may well compile without it.
  if (missing_.insert(name).second) write_file(folder_ / "missing" / name, "");
  return name;
}

fs::path BuildTree::add(const SubmittedFile& file) {
  const fs::path copy = copy_of(file.relative);
  if (!copies_.insert(copy).second) return copy;
  sources_.push_back({.shown = file.relative.string(), .original = file.original, .copy = copy});
  std::string text;
  std::size_t done = 0;
  for (const Include& include : file.includes) {
    if (include.name.empty()) {
      for (const SubmittedFile* other : submission_.all_files()) {
        if (is_header_name(other->relative) && !fixed_.contains(lower_case(other->name()))) {
          header_folders_.insert(add(*other).parent_path());
        }
      }
      continue;
    }
    text += file.text.substr(done, include.offset - done) + place(file, include);
    done = include.offset + include.name.size();
  }
  write_file(copy, with_static_thread_locals(text + file.text.substr(done)));
  return copy;
}

fs::path BuildTree::add_lab_file(const fs::path& file) {
  const fs::path copy = lab_folder() / file.filename();
  if (!copies_.insert(copy).second) return copy;
  std::string text = decode_text(read_file(file, kLargestLabSource));
  const std::vector<Include> includes = includes_in(text, tokenize(text));
  for (auto include = includes.rbegin(); include != includes.rend(); ++include) {
    forward_to_students(*include);
    const fs::path beside = file.parent_path() / include->name;
    if (!include->quoted || stand_ins_.contains(lower_case(include->name))) continue;
    if (!fs::is_regular_file(beside)) continue;
    text.replace(include->offset, include->name.size(), add_lab_file(beside).filename().string());
  }
  write_file(copy, text);
  lab_text_ += text;
  return copy;
}

Flags BuildTree::include_flags() const {
  Flags flags = {"-iquote", sources_.front().copy.parent_path(),
                 "-iquote", folder_ / "include",
                 "-iquote", share_dir()};
  for (const fs::path& folder : header_folders_) append(flags, {"-idirafter", folder});
  append(flags, {"-idirafter", folder_ / "include", "-idirafter", folder_ / "missing"});
  return flags;
}

bool BuildTree::holds(std::string_view path) const { return path.starts_with(folder_.string()); }

bool BuildTree::is_stand_in(std::string_view path) const {
  return fs::path(path).lexically_normal().parent_path() == folder_ / "include";
}

std::string BuildTree::as_shown(std::string message) const {
  boost::replace_all(message, (folder_ / "include/../src/").string(), "");
  boost::replace_all(message, (folder_ / "src/").string(), "");
  boost::replace_all(message, (folder_ / "include/").string(), "heapvet's stand-in for ");
  boost::replace_all(message, (folder_ / "lab/").string(), "the lab's ");
  for (const std::string& name : missing_) {
    if (fs::exists("/usr/include" / fs::path(name))) continue;
    message += "\nIt includes \"" + name + "\", which is not in the submission.";
  }
  return message;
}

}  // namespace heapvet
