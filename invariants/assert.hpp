#pragma once

#include <csignal>
#include <cstdio>
#include <cstdlib>

/// States a precondition or an invariant of heapvet's own code. It is checked in every build,
/// whatever NDEBUG says: a judge that has gone wrong must stop rather than give a verdict.
///
/// Never assert what a faulty allocator or a user's input can make false, and never assert on the
/// path that runs for each memory access. In allocators/, use HEAPVET_EXPECT.
#define HEAPVET_ASSERT(condition) \
  ((condition) ? void() : ::heapvet::fail_assertion(#condition, __FILE__, __LINE__))

namespace heapvet {

/// How the message starts. By it the command knows that a driver's death is not the subject's
/// doing.
inline constexpr const char* kFailedAssertion = "heapvet: internal error at ";

[[noreturn, gnu::cold]] inline void fail_assertion(const char* text, const char* file, int line) {
  std::fprintf(stderr, "%s%s:%d: expected %s\n", kFailedAssertion, file, line, text);
  // The Guard's handler would report this abort as the allocator's.
  std::signal(SIGABRT, SIG_DFL);
  std::abort();
}

}  // namespace heapvet
