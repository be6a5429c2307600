#include "base/interruption.hpp"

#include <csignal>

namespace heapvet {
namespace {

volatile std::sig_atomic_t interrupting_signal = 0;

}  // namespace

void unwind_on_signals() {
  struct sigaction action = {};
  action.sa_handler = [](int number) { interrupting_signal = number; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction before = {};
    sigaction(number, nullptr, &before);
    if (before.sa_handler != SIG_IGN) sigaction(number, &action, nullptr);
  }
}

void throw_if_interrupted() {
  if (interrupting_signal != 0) throw Interrupted{interrupting_signal};
}

}  // namespace heapvet
