#pragma once

#include <string>
#include <variant>
#include <vector>
#include "base/files.hpp"
#include "invariants/rule.hpp"

namespace heapvet {

/// What a report says besides its findings. Code tells notes apart by their type; the sentences
/// are in report/common/notes.cpp.
namespace note {

// From finding and building the submission.
struct TierNotAttempted {
  std::string tier;
};
struct TierNotCounted {
  std::string tier;
  std::string why;
};
struct RivalFiles {
  fs::path checked;
  std::string others;
  bool operator==(const RivalFiles&) const = default;
};
struct FileLeftOut {
  fs::path file;
};
struct FileSkipped {
  std::string problem;
};
struct OwnAlignment {
  Bytes alignment;
  Bytes usual;
};

struct UsualFileMissing {
  std::string usual;
  fs::path checked;
};
struct UnknownAllocators {
  fs::path checked;
  std::string others;
};
struct AuthorsFlags {
  fs::path file;
  std::vector<std::string> flags;
};

// From searching and playing.
struct Starved {
  std::uint64_t calls;
};
struct MayHideMore {};
struct Symptoms {
  std::vector<const Rule*> rules;
};
struct PassesWithoutAssertions {};
struct OnlyReallocFails {
  std::string lab;
};
struct ReadAsFuzzerBytes {
  fs::path file;
};
struct Stub {
  std::string call;
};
struct DidNotRepeat {
  const Rule* rule;
};
struct CallsSkipped {
  std::uint64_t count;
};
struct ExhaustedMoreCalls {
  std::uint64_t depth;
  std::uint64_t states;
};
struct TooManyStates {
  std::uint64_t depth;
};
struct CostNotJudged {
  std::string why;
};
struct CampaignEndedEarly {
  std::string how;
};
struct CampaignKept {
  bool interrupted;
  std::size_t inputs;
  std::size_t inputs_before;
  fs::path folder;
};

// About this machine.
struct SandboxLacks {
  std::string protection;
};
struct NotSaved {
  std::string why;
};

}  // namespace note

using Note =
    std::variant<note::TierNotAttempted, note::TierNotCounted, note::RivalFiles, note::FileLeftOut,
                 note::FileSkipped, note::OwnAlignment, note::UsualFileMissing,
                 note::UnknownAllocators, note::OnlyReallocFails, note::AuthorsFlags, note::Starved,
                 note::MayHideMore, note::Symptoms, note::PassesWithoutAssertions,
                 note::ReadAsFuzzerBytes, note::Stub, note::DidNotRepeat, note::CallsSkipped,
                 note::ExhaustedMoreCalls, note::TooManyStates, note::CostNotJudged,
                 note::CampaignEndedEarly, note::CampaignKept, note::SandboxLacks, note::NotSaved>;

}  // namespace heapvet
