#pragma once

#include <map>
#include <set>

#include "cli/check/report.hpp"

namespace heapvet {

/// The student's source lines behind addresses in a module. Code of ours has none.
class Symbols {
 public:
  /// With no llvm-symbolizer it knows no line at all.
  Symbols(const Build& build, const std::set<Address>& addresses);

  const Location* at(Address address) const;

  static bool available();

 private:
  std::map<Address, Location> lines_;
};

/// The source lines that ran, over the parts of a submission, which may share them.
class LineCoverage {
 public:
  /// Each basic block in address order, and whether it ran.
  void add(const Build& build, const std::vector<std::pair<Address, bool>>& blocks);
  std::vector<LineRange> unreached() const;

 private:
  struct Line {
    std::string function;
    bool reached = false;
  };
  std::map<std::pair<std::string, unsigned>, Line> lines_;
};

}  // namespace heapvet
