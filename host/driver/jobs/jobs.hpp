#pragma once

#include "harness/guard/guard.hpp"
#include "host/driver/watch/watch.hpp"

namespace heapvet {

/// The subject that the command asked for, loaded and watched.
struct Loaded {
  Subject& subject;
  SimulatedOs& os;
  Runner& runner;
  Progress& progress;
  Watch& watch;

  Guard& guard() const { return os.run_state().guard; }
};

SearchJob::Answer perform(Loaded& loaded, const SearchJob& job);
ReplayJob::Answer perform(Loaded& loaded, const ReplayJob& job);
ShrinkJob::Answer perform(Loaded& loaded, const ShrinkJob& job);
GroupJob::Answer perform(Loaded& loaded, const GroupJob& job);
EvidenceJob::Answer perform(Loaded& loaded, const EvidenceJob& job);
TimelineJob::Answer perform(Loaded& loaded, const TimelineJob& job);
ObserveJob::Answer perform(Loaded& loaded, const ObserveJob& job);
ExhaustiveJob::Answer perform(Loaded& loaded, const ExhaustiveJob& job);
StepsJob::Answer perform(Loaded& loaded, const StepsJob& job);
FuzzJob::Answer perform(Loaded& loaded, const FuzzJob& job);
FeaturesJob::Answer perform(Loaded& loaded, const FeaturesJob& job);

/// Spectrum-based fault localisation: plays many short traces, near the failing one and far from
/// it, and counts which of its basic blocks the failing and the passing ones run.
std::vector<Evidence::Suspect> spectrum_of(const Loaded& loaded, const Trace& trace,
                                           const Finding& finding);

}  // namespace heapvet
