#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace heapvet::test {

/// A faulty submission, as an edit of a correct sample: one [[fault]] of a lab's faults.toml.
struct Fault {
  std::string lab;
  std::string name;
  std::string sample;
  std::string file;      ///< Within the sample.
  std::string function;  ///< The one that holds the bug.
  std::string find;      ///< Text that the file has exactly once.
  std::string replace;
  std::vector<std::string> rules;  ///< Any of these must be reported.
  std::string verdict = "fail";
  /// A small part of the default, so that a check finds every fault here with room to spare.
  std::string budget = "250000";
};

/// The folders of tests/samples/, by name.
std::vector<std::string> sampled_labs();
/// The folders of a lab's correct submissions, by name.
std::vector<std::filesystem::path> samples_of(const std::string& lab);
/// `file` is one of the lab's lists of faults.
std::vector<Fault> faults_of(const std::string& lab, const std::string& file = "faults.toml");

/// Makes the edit in a copy of the sample. Gives the line at which the edit starts.
/// Throws std::runtime_error unless `find` occurs exactly once.
unsigned plant(const Fault& fault, const std::filesystem::path& folder);

/// Copies the sample to `folder`, and plants the fault there.
unsigned materialise(const Fault& fault, const std::filesystem::path& folder);

}  // namespace heapvet::test
