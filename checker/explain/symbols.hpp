#pragma once

#include <map>
#include <set>

#include "checker/verdict/report.hpp"
#include "host/protocol/lines.hpp"

namespace heapvet {

/// The student's source lines behind addresses in a module. Code of ours has none.
class Symbols {
 public:
  /// It knows no line if the debug information cannot be read.
  Symbols(const Build& build, LinesRequest request);

  const Location* at(Address address) const;

  /// In address order, with nothing for an address that has no line of the student's.
  const std::map<Address, std::optional<Location>>& all() const { return lines_; }
  const std::set<Address>& blocks() const { return blocks_; }

 private:
  std::map<Address, std::optional<Location>> lines_;
  std::set<Address> blocks_;
};

/// The source lines that ran, over the parts of a submission, which may share them.
class LineCoverage {
 public:
  /// `reached` is as a search answers it.
  void add(const Build& build, const std::set<Address>& reached);
  std::vector<LineRange> unreached() const;

 private:
  struct Line {
    std::string function;
    bool reached = false;
  };
  std::map<std::pair<std::string, unsigned>, Line> lines_;
};

}  // namespace heapvet
