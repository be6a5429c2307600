#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "cli/error.hpp"

namespace heapvet {

/// One argument of a command. Only main.cpp sees CLI11, which is slow to compile.
struct Argument {
  std::string names;  ///< "--seed", "-b,--block", or "SUBJECT" for a positional one.
  /// A bool is a flag. A list takes every word left; named "--", the words after that mark.
  std::variant<bool*, std::string*, std::uint64_t*, double*, std::vector<std::string>*> value;
  std::string help;
  bool required = false;
  std::vector<std::string> choices;  ///< If not empty, the values allowed.
};

/// `run` is called once the arguments are stored. It returns the exit status or throws UserError.
struct Command {
  std::vector<Argument> arguments;
  std::function<int()> run;
};

/// One of these at namespace scope adds a command. A name of two words is a subcommand.
struct CommandRegistration {
  CommandRegistration(const char* name, const char* summary, Command (*make)()) noexcept;
};

}  // namespace heapvet
