#pragma once

#include "checker/lab/condition.hpp"
#include "checker/lab/lab.hpp"
#include "harness/subject/specification.hpp"

namespace heapvet {

/// The lab itself, or one of its dialects or parts: how to tell that a file is meant for it.
struct Section {
  std::string name;
  std::string tier;
  std::vector<Condition> when;
  std::vector<std::string> files;
};

Section whole_lab(const Lab& lab);
/// `kind` is "dialect" or "part". In the order written.
std::vector<Section> sections_of(const Lab& lab, std::string_view kind);

struct BuildSettings {
  std::vector<fs::path> headers;
  std::vector<fs::path> fixed_headers;
  std::vector<fs::path> support;
  std::vector<std::string> ignore;
  std::vector<std::string> flags;  ///< With the defines, as -D.
  std::string optimisation;        ///< The course's, for a submission with no Makefile.
  bool i386 = false;
  bool several_files = false;

  bool operator==(const BuildSettings&) const = default;
};

/// What a lab says about one part of one submission.
struct Settings {
  LabValue tables;  ///< [adapter], [contract] and the rest, with every override applied.
  BuildSettings build;
  std::vector<std::string> tiers;
  std::vector<std::string> tiers_not_attempted;

  /// Empty if the lab has no such table.
  LabValue table(std::string_view key) const;
};

Settings settle(const Lab& lab, const std::string& dialect, const std::string& part,
                const SourceFacts& facts);

/// A file that a lab names, which is relative to the lab file. Throws UserError if it is missing.
fs::path named_file(const LabValue& value);

/// Throws UserError for the first mistake anywhere in a lab file, whether or not it would apply.
void validate_layer(const LabValue& layer);

/// The values that a submission gave to the lab's `from` expressions.
using SubmittedConstants = std::map<std::string, std::int64_t>;

std::vector<std::string> constant_expressions(const Settings& settings);

/// What the lab demands of a module that exports these functions of labs/abi.h.
/// Throws UserError, naming the line, for an unknown key or a bad value.
Specification demands_of(const Settings& settings, const SubmittedConstants& constants,
                         const std::set<std::string>& exports);

}  // namespace heapvet
