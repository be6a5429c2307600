#pragma once

#include "harness/search/search.hpp"

#include "bench/detection/engines.hpp"
#include "bench/detection/mutation/mutants.hpp"

namespace heapvet {

struct CampaignOptions {
  std::vector<std::string> labs;  ///< Empty for all.
  std::size_t mutants = 500;      ///< That compile, shared equally among all the labs.
  std::uint64_t draw = 0;
  std::uint64_t budget = kDefaultBudget;
  std::size_t compared = SIZE_MAX;  ///< The baselines run on so many, and on every likely miss.
  double baseline_seconds = 2;
  bool trust_labels = false;  ///< Spend nothing more on a survivor that is labelled harmless.
  fs::path out;               ///< One file a mutant, so that a run can be resumed or split by lab.
  std::string again;          ///< "survivors" or "all": those on which heapvet runs again.
};

/// What became of one mutant.
struct Outcome {
  bool compiles = false;
  std::uint64_t budget = 0;  ///< That `guided` had.
  bool compared = false;     ///< Whether the baselines ran.
  Attempt guided;
  Attempt unguided;
  Attempt baseline;
  std::size_t part = 0;  ///< The one in which heapvet caught it.
  // Of a survivor, compared with its sample:
  bool same_code = false;
  bool same_behaviour = false;
};

struct Result {
  Mutant mutant;
  Outcome outcome;
};

/// The engines on a lab's first correct sample, for their speeds.
struct Control {
  Sample sample;
  Attempt guided;
  Attempt baseline;
};

struct Campaign {
  std::vector<Control> controls;
  std::vector<Result> results;  ///< Only of the mutants that compile.
};

Campaign run_campaign(const CampaignOptions& options);

}  // namespace heapvet
