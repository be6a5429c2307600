#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/trim.hpp>

#include "base/lists.hpp"
#include "checker/find/author.hpp"

namespace heapvet {
namespace {

/// The bracket that closes a `$(`, or the end of the text.
std::size_t end_of_reference(std::string_view text, std::size_t at) {
  for (int open = 1; at < text.size(); ++at) {
    if (text[at] == '(' || text[at] == '{') ++open;
    if ((text[at] == ')' || text[at] == '}') && --open == 0) break;
  }
  return at;
}

/// Reads the part of make's language that course Makefiles use to choose flags: variables,
/// conditionals and rules. A function or an unknown variable expands to nothing.
class Makefile {
 public:
  explicit Makefile(const std::string& text) {
    for (std::string line : split(boost::replace_all_copy(text, "\\\n", " "), '\n')) {
      line.resize(std::min(line.size(), line.find('#')));
      const bool is_recipe = line.starts_with('\t') && in_rule_;
      boost::trim(line);
      if (line.empty() || (!is_recipe && follow_conditional(line)) || !all_taken()) continue;
      if (is_recipe) {
        rules_.back().recipe += line + ' ';
      } else {
        read_statement(line);
      }
    }
  }

  /// A rule for the source's own object counts first. Other targets often build it for debugging,
  /// so of those only the first counts. Failing that, make's built-in rule applies.
  std::string command_for(const fs::path& source) {
    const std::string object = source.stem().string() + ".o";
    const Rule* chosen = nullptr;
    bool is_linked = false;
    for (const Rule& rule : rules_) is_linked |= contains(rule.prerequisites, object);
    for (const Rule& rule : rules_) {
      if (rule.recipe.empty()) continue;
      if (contains(rule.targets, object)) return expand(rule.recipe);
      const bool applies = is_linked
                               ? contains(rule.targets, "%.o") || contains(rule.targets, ".c.o")
                               : contains(rule.prerequisites, source.filename().string());
      if (applies && chosen == nullptr) chosen = &rule;
    }
    if (chosen != nullptr) return expand(chosen->recipe);
    return expand(is_cxx_name(source) ? "$(CXX) $(CPPFLAGS) $(CXXFLAGS)"
                                      : "$(CC) $(CPPFLAGS) $(CFLAGS)");
  }

 private:
  struct Rule {
    std::vector<std::string> targets;  ///< Without their folders, like the next.
    std::vector<std::string> prerequisites;
    std::string recipe;
  };
  struct Branch {
    bool taken;
    bool settled;  ///< This branch or an earlier one was taken.
  };

  bool all_taken() const { return branches_.empty() || branches_.back().taken; }

  /// Variables can refer to each other in circles, and double at each level.
  std::string expand(std::string_view text, unsigned depth = 0) {
    constexpr unsigned kDeepest = 16;
    std::string out;
    for (std::size_t at = 0; at < text.size() && fuel_ > 0; ++at, --fuel_) {
      if (text.compare(at, 2, "$(") != 0 && text.compare(at, 2, "${") != 0) {
        out += text[at];
        continue;
      }
      const std::size_t start = at + 2;
      at = end_of_reference(text, start);
      const auto variable = variables_.find(text.substr(start, at - start));
      if (variable != variables_.end() && depth < kDeepest)
        out += expand(variable->second, depth + 1);
      if (fuel_ == 0) break;
    }
    return out;
  }

  bool holds(const std::string& condition) {
    const std::string keyword = condition.substr(0, condition.find_first_of(" \t("));
    std::string operands = boost::trim_copy(condition.substr(keyword.size()));
    if (keyword.ends_with("def"))
      return expand("$(" + operands + ")").empty() == (keyword == "ifndef");
    operands = expand(operands);
    std::erase_if(operands, [](char mark) { return contains(std::string_view("() \t\"'"), mark); });
    const std::size_t comma = operands.find(',');
    return (operands.substr(0, comma) == operands.substr(comma + 1)) == (keyword == "ifeq");
  }

  bool follow_conditional(const std::string& line) {
    const std::string keyword = line.substr(0, line.find_first_of(" \t("));
    if (contains(std::array{"ifeq", "ifneq", "ifdef", "ifndef", "define"}, keyword)) {
      const bool outer = all_taken();
      const bool taken = outer && keyword != "define" && holds(line);
      branches_.push_back({taken, taken || !outer});
    } else if (keyword == "else" && !branches_.empty()) {
      const std::string further = boost::trim_copy(line.substr(keyword.size()));
      Branch& branch = branches_.back();
      branch.taken = !branch.settled && (further.empty() || holds(further));
      branch.settled |= branch.taken;
    } else if ((keyword == "endif" || keyword == "endef") && !branches_.empty()) {
      branches_.pop_back();
    } else {
      return false;
    }
    return true;
  }

  std::vector<std::string> file_names_in(std::string_view text) {
    std::vector<std::string> names;
    std::istringstream words(expand(text));
    for (std::string word; words >> word;) names.push_back(fs::path(word).filename());
    return names;
  }

  void read_statement(const std::string& line) {
    const std::size_t equals = line.find('=');
    const std::size_t colon = line.find(':');
    in_rule_ = colon != std::string::npos && equals == std::string::npos;
    if (in_rule_) {
      rules_.push_back(
          {file_names_in(line.substr(0, colon)), file_names_in(line.substr(colon + 1))});
    }
    // A variable after a target's colon belongs to that target, which is rarely the default one.
    if (equals == std::string::npos || equals == 0 ||
        (colon < equals && line.find_first_not_of(':', colon) != equals))
      return;
    std::string name = boost::trim_copy_if(line.substr(0, equals), boost::is_any_of(" \t:+?"));
    name.erase(0, name.find_last_of(" \t") + 1);  // `export` or `override`.
    const std::string value = boost::trim_copy(line.substr(equals + 1));
    const char kind = line[equals - 1];
    if (kind == '?' && variables_.contains(name)) return;
    variables_[name] = kind == '+'   ? variables_[name] + ' ' + value
                       : kind == ':' ? expand(value)
                                     : value;
  }

  std::map<std::string, std::string, std::less<>> variables_ = {{"shell uname", "Linux"},
                                                                {"shell uname -s", "Linux"}};
  std::vector<Rule> rules_;
  std::vector<Branch> branches_;
  bool in_rule_ = false;
  std::size_t fuel_ = 1'000'000;  ///< The characters that may still be expanded.
};

}  // namespace

std::string command_in_makefile(const std::string& text, const fs::path& source) {
  return Makefile(text).command_for(source);
}

}  // namespace heapvet
