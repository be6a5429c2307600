#pragma once

#include <nlohmann/json_fwd.hpp>

#include "grading/marks/conduct.hpp"

namespace heapvet {

/// Hundredths of a point, so that every sum is exact.
using Hundredths = std::int64_t;

double as_points(Hundredths amount);
std::string points_text(Hundredths amount);

struct Deduction {
  Hundredths lost = 0;
  std::string reason;
  std::optional<std::size_t> finding;  ///< Index into the report's, if it cites one.
};

/// One line of the rubric, filled in.
struct MarkLine {
  std::string name;
  Hundredths most = 0;
  std::vector<Deduction> deductions;  ///< Together, all that was lost.
  std::string remark;                 ///< What was measured.

  Hundredths earned() const;
  /// The remark and each deduction, one a line.
  std::string explanation() const;
};

struct Marks {
  std::vector<MarkLine> lines;  ///< The same for every submission to a lab.

  Hundredths earned() const;
  Hundredths most() const;
};

/// `conduct` is by part, and may be empty if the submission was not checked.
Marks award_marks(const Report& report, const Rubric& rubric,
                  const std::vector<PartConduct>& conduct);

/// By the rubric of the report's lab. Throws UserError if that is malformed.
Marks mark(const Report& report);

nlohmann::json to_json(const Marks& marks);
std::string marks_text(const Marks& marks);
std::string marks_html(const Marks& marks);

}  // namespace heapvet
