#pragma once

namespace heapvet {

/// Not a std::exception, so that nothing takes it for a failure and carries on.
struct Interrupted {
  int signal = 0;
};

/// From now on Ctrl-C, SIGTERM and SIGHUP end the process by way of `throw_if_interrupted`, so that
/// destructors remove its temporary files. A second signal ends it at once.
void unwind_on_signals();
void throw_if_interrupted();

}  // namespace heapvet
