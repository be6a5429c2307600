#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "checker/verdict/report.hpp"

namespace heapvet {

/// "pass", "fail" or "not-checked".
std::string_view name_of(Verdict verdict);

/// What `--format json` prints; docs/reports.md lists the fields.
nlohmann::json to_json(const Report& report);

/// The same, as text.
std::string json_report(const Report& report);

/// Indented, with a last line feed. It is valid UTF-8 and safe on a terminal whatever it holds.
std::string json_text(const nlohmann::json& value);

}  // namespace heapvet
