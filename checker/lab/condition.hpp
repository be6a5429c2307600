#pragma once

#include <string>
#include <vector>

#include "checker/lab/value.hpp"
#include "checker/syntax/outline.hpp"

namespace heapvet {

/// What a lab's conditions are asked of: a main file with the headers that it includes.
struct SourceFacts {
  std::string file_name;
  Outline outline;
  Words mentioned;  ///< By the main file itself, as written.
};

/// One string of a `when`, such as "does:mm_realloc" or "!bool mm_init|team".
class Condition {
 public:
  /// Throws UserError, naming the line, if it is malformed.
  explicit Condition(const LabValue& value);

  bool holds(const SourceFacts& facts) const;
  /// The functions and variables that it asks for.
  std::vector<std::string> names() const;

 private:
  struct Test {
    enum class Kind { Defines, Declares, Does, Uses, Mentions, File };
    Kind kind = Kind::Defines;
    bool negated = false;
    std::string name;
    std::vector<std::string> type_words;
    bool has_parameters = false;
    std::vector<std::string> parameter_words;

    bool passes(const SourceFacts& facts) const;
  };

  static Test parse_test(std::string_view text, const LabValue& origin);

  std::vector<Test> alternatives_;
};

bool all_hold(const std::vector<Condition>& conditions, const SourceFacts& facts);

}  // namespace heapvet
