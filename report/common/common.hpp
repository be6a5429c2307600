#pragma once

#include "checker/verdict/report.hpp"

namespace heapvet {

/// The lines of the file that a Location names, as compiled; none if it is not at hand.
std::vector<std::string> source_lines(const Build& build, const std::string& shown);

/// The command that plays a finding again, quoted for a shell; empty if its trace was not saved.
std::string command_to_replay(const Report& report, const ReportedFinding& finding);

/// A path as one word for a shell, kept short by the working or the home directory.
std::string short_path_word(const fs::path& path);

/// Why a second opinion made a finding a warning.
std::string only_with_text(OnlyWith cause);

/// The notes of the report and of its builds, as sentences, each once.
std::vector<std::string> notes_of(const Report& report);
std::vector<std::string> notes_of(const Report& report, const ReportedFinding& finding);

}  // namespace heapvet
