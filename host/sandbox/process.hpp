#pragma once

#include <cstdint>
#include <cstring>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/files.hpp"

namespace heapvet {

/// What an untrusted compilation or run may reach, besides the toolchain and heapvet's own files.
struct Confinement {
  std::vector<fs::path> readable;
  std::vector<fs::path> writable;  ///< The first is its TMPDIR. Filling them ends it with SIGXFSZ.
  bool may_spawn = false;          ///< Compilers do; submissions do not.
};

struct ProcessRequest {
  std::vector<std::string> arguments;    ///< The program, found on PATH, comes first.
  std::vector<std::string> environment;  ///< NAME=value, added to what it inherits.
  fs::path folder;                       ///< Its working directory, if not ours.
  std::string input;
  std::optional<Confinement> confinement;
  double cpu_seconds = 0;                                ///< 0 is no limit, here and below.
  std::uint64_t memory_bytes = 0;                        ///< Resident, not reserved.
  std::uint64_t output_bytes = std::uint64_t{1} << 20U;  ///< Kept of each stream: start and end.
  bool inherit_streams = false;
  /// Called a few times a second. False ends the process.
  std::function<bool()> tick;
};

struct ProcessResult {
  enum class End { Exited, Signalled, OutOfTime, OutOfMemory, Stopped };
  End end = End::Exited;
  int status = 0;  ///< The exit status or the signal.
  std::string out;
  std::string err;

  bool ok() const { return end == End::Exited && status == 0; }
};

/// Throws UserError if the program cannot be started. The process does not outlive ours.
ProcessResult run_process(const ProcessRequest& request);

std::optional<fs::path> find_program(const std::string& name);

// NOLINTNEXTLINE(concurrency-mt-unsafe): since 2.32, glibc keeps a buffer for each thread.
inline std::string signal_text(int number) { return strsignal(number); }

/// A sentence for each guard that this kernel lacks.
std::vector<std::string> missing_protections();

}  // namespace heapvet
