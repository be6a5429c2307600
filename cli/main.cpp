#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <csignal>
#include <list>

#include "base/interruption.hpp"
#include "base/text/escape.hpp"
#include "cli/command.hpp"

namespace heapvet {
namespace {

/// CLI11 would read -1 as the largest unsigned number.
std::string whole_number_error(const std::string& text) {
  std::uint64_t value = 0;
  const auto parsed = std::from_chars(text.data(), text.data() + text.size(), value);
  const bool whole = parsed.ec == std::errc() && parsed.ptr == text.data() + text.size();
  return whole ? "" : fmt::format("'{}' is not a whole number", text);
}

/// CLI11's range would let NaN through.
std::string amount_error(const std::string& text) {
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  const bool fits = !text.empty() && *end == '\0' && value >= 0 && value <= 1e9;
  return fits ? "" : fmt::format("'{}' is not a number from 0 to 1e9", text);
}

void declare(CLI::App& app, const Argument& argument) {
  CLI::Option* option = nullptr;
  if (bool* const* flag = std::get_if<bool*>(&argument.value)) {
    option = app.add_flag(argument.names, **flag, argument.help);
  } else {
    std::visit([&](auto* value) { option = app.add_option(argument.names, *value, argument.help); },
               argument.value);
  }
  if (std::holds_alternative<std::uint64_t*>(argument.value)) option->check(whole_number_error);
  if (std::holds_alternative<double*>(argument.value)) option->check(amount_error);
  if (argument.required) option->required();
  if (!argument.choices.empty()) option->check(CLI::IsMember(argument.choices));
}

/// Declares the table of commands to CLI11, parses the words, and runs the command that was chosen.
/// The words after `--` are set aside first, as they are another program's.
class CommandLine {
 public:
  explicit CommandLine(std::vector<std::string> words) : words_(std::move(words)) {
    app_.set_version_flag("--version", "heapvet " HEAPVET_VERSION);
    app_.require_subcommand(0, 1);  // Or a file named like a command would start that one too.
    for (const CommandEntry& entry : all_commands()) add(entry);
  }

  int run() {
    if (words_.empty()) throw UserError("no command was given\n\n" + app_.help());
    const bool is_option = words_[0].starts_with('-');
    if (!is_option && app_.get_subcommands([&](const CLI::App* command) {
                            return command->get_name() == words_[0];
                          })
                          .empty()) {
      throw UserError("'{}' is not a command; see heapvet --help", words_[0]);
    }
    try {
      app_.parse(std::vector<std::string>(words_.rbegin(), words_.rend()));
    } catch (const CLI::Success& done) {
      return app_.exit(done);
    } catch (const CLI::ParseError& error) {
      throw UserError("{}; see heapvet {}--help", error.what(), is_option ? "" : words_[0] + " ");
    }
    // A subcommand comes after its parent.
    for (auto chosen = commands_.rbegin(); chosen != commands_.rend(); ++chosen) {
      if (chosen->app->parsed()) return chosen->command.run();
    }
    throw UserError("a subcommand is needed; see heapvet {} --help", words_[0]);
  }

 private:
  struct Declared {
    CLI::App* app;
    Command command;
  };

  void add(const CommandEntry& entry) {
    const std::string name = entry.name;
    const std::size_t space = name.find(' ');
    const std::string first = name.substr(0, space);
    CLI::App* const parent = space == std::string::npos ? &app_ : app_.get_subcommand(first);
    CLI::App* const app = parent->add_subcommand(name.substr(space + 1), entry.summary);
    commands_.push_back({app, entry.make()});
    for (const Argument& argument : commands_.back().command.arguments) {
      if (argument.names != "--") {
        declare(*app, argument);
        continue;
      }
      app->footer("After --: " + argument.help);
      const auto mark = std::find(words_.begin(), words_.end(), "--");
      if (mark != words_.end() && words_[0] == first) {
        std::get<std::vector<std::string>*>(argument.value)->assign(mark + 1, words_.end());
        words_.erase(mark, words_.end());
      }
    }
  }

  std::vector<std::string> words_;
  CLI::App app_{"Finds bugs in memory allocators, and proves each in a few calls.", "heapvet"};

  std::list<Declared> commands_;
};

int run_command_line(const std::vector<std::string>& words) {
  const auto output_is_lost = [] { return std::fflush(stdout) != 0 || std::ferror(stdout) != 0; };
  try {
    const int status = CommandLine(words).run();
    if (!output_is_lost()) return status;
  } catch (const std::system_error&) {
    if (!output_is_lost()) throw;
  }
  // Not through `complain`, which may write to stdout.
  fmt::print(stderr, "heapvet: the standard output cannot be written\n");
  return kNotChecked;
}

int complain(const std::vector<std::string>& words, const std::string& message, int status) {
  report_refusal(words, message);
  fmt::print(stderr, "heapvet: {}\n", terminal_text(message));
  return status;
}

}  // namespace
}  // namespace heapvet

int main(int count, char** arguments) try {
  const std::vector<std::string> words(arguments + 1, arguments + count);
  try {
    return heapvet::run_command_line(words);
  } catch (const heapvet::Interrupted& interrupted) {
    std::raise(interrupted.signal);  // So that a shell sees how it ended.
    return 128 + interrupted.signal;
  } catch (const heapvet::UserError& error) {
    return heapvet::complain(words, error.what(), heapvet::kNotChecked);
  } catch (const std::exception& error) {
    return heapvet::complain(words, fmt::format("internal error: {}", error.what()),
                             heapvet::kInternalError);
  }
} catch (...) {
  return heapvet::kInternalError;
}
