#pragma once

#include <memory>
#include <string>
#include <vector>

#include "checker/lab/value.hpp"

namespace heapvet {

/// A course's interface and rules; docs/adding-a-course.md gives the format.
struct Lab {
  std::string name;
  std::string title;
  /// The lab that it extends comes first, and its own file last.
  std::vector<LabValue> layers;

  /// A top-level table such as "points" or "cost", merged over the layers; empty if none has it.
  LabValue table(std::string_view key) const;
};

/// A built-in lab by name, or a lab file or folder by path. Throws UserError.
std::shared_ptr<const Lab> load_lab(const std::string& name_or_path);

/// By name.
std::vector<std::shared_ptr<const Lab>> built_in_labs();

/// A lab that ranks below the others is of no course: it takes files from anywhere, under any name.
inline bool takes_any_file(const Lab& lab) { return lab.table("priority").whole < 0; }

}  // namespace heapvet
