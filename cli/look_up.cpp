// list and explain.

#include <fmt/core.h>
#include <memory>
#include "cli/command.hpp"
#include "report/listing.hpp"
#include "report/text/rule.hpp"

namespace heapvet {

Command list_command() {
  auto only = std::make_shared<std::string>();
  auto format = std::make_shared<std::string>("text");
  return {{{"KIND", only.get(), "List only these", false, kListKinds},
           {"--format",
            format.get(),
            "How to write the list (default: text)",
            false,
            {"text", "json"}}},
          [only, format] {
            print_listing(*only, *format);
            return kPassed;
          }};
}

Command explain_command() {
  auto typed = std::make_shared<std::string>();
  return {{{"RULE", typed.get(), "The name that a report shows in brackets", true}}, [typed] {
            fmt::print("{}", explain_rule(*typed));
            return kPassed;
          }};
}

}  // namespace heapvet
