#include <signal.h>
#include <sys/time.h>
#include <ucontext.h>

#include <array>

#include "harness/guard/guard.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

struct Registers {
  Address pc = 0;
  Address frame = 0;
  Address stack = 0;
};

Registers registers_of(const void* context) {
  const auto& machine = static_cast<const ucontext_t*>(context)->uc_mcontext;
  const auto word = [](auto value) { return Address{static_cast<std::uintptr_t>(value)}; };
#if defined(__x86_64__)
  return {word(machine.gregs[REG_RIP]), word(machine.gregs[REG_RBP]), word(machine.gregs[REG_RSP])};
#elif defined(__i386__)
  return {word(machine.gregs[REG_EIP]), word(machine.gregs[REG_EBP]), word(machine.gregs[REG_ESP])};
#elif defined(__aarch64__)
  return {word(machine.pc), word(machine.regs[29]), word(machine.sp)};
#endif
}

/// Clang's -fsanitize-trap=bounds is `ud1 0x12(%eax)`; a plain trap is `ud2`.
bool is_bounds_trap(Address pc) {
  const auto* code = pointer_to<const unsigned char>(pc);
  if (code[0] == 0x67) ++code;
  return code[0] == 0x0F && code[1] == 0xB9;
}

void on_fatal_signal(int number, siginfo_t* info, void* context) {
  Guard* const current = Guard::current();
  if (current == nullptr) {
    signal(number, SIG_DFL);
    raise(number);
    return;
  }
  const Registers registers = registers_of(context);
  const Backtrace where = current->backtrace_from(registers.pc, registers.frame, registers.stack);
  const auto stop = [&](const Rule& rule, const char* why) { current->stop(rule, why, {}, where); };
  if (number == SIGABRT) stop(contract::kAssertion, "the allocator called abort");
  if (number == SIGFPE) stop(contract::kCrash, "the allocator divided by zero");
  if (number == SIGILL && is_bounds_trap(registers.pc)) {
    stop(contract::kGlobalOverflow, "an array was indexed outside its bounds");
  }
  if (number == SIGILL || number == SIGTRAP) {
    stop(contract::kCrash, "the allocator hit a trap, such as an index out of bounds");
  }
  // The kernel gives no address for a pointer that is not even canonical.
  const Address address =
      info->si_code == SI_KERNEL ? current->meter().last_access : address_of(info->si_addr);
  constexpr Bytes kNearStack = Bytes{1} << 16U;
  if (Extent{registers.stack - kNearStack, 2 * kNearStack}.contains(address)) {
    stop(contract::kCrash, "the allocator overflowed the stack");
  }
  current->stop(contract::kCrash, "", {address, 0}, where);
}

/// A call whose clock has not moved for a whole tick is in code that we could not instrument.
void on_stall_tick(int /*number*/, siginfo_t* /*info*/, void* context) {
  static std::uint64_t progress_before = 0;
  Guard* const current = Guard::current();
  if (current == nullptr) return;
  const std::uint64_t progress = current->calls() + current->meter().steps;
  if (std::exchange(progress_before, progress) != progress) return;
  const Registers registers = registers_of(context);
  // The wait took seconds, so it is charged as more than a whole search's budget.
  current->meter().overhead += Meter::kUnlimited >> 32U;
  current->stop(contract::kHang, "", {},
                current->backtrace_from(registers.pc, registers.frame, registers.stack));
}

void handle_signal(int number, void (*handler)(int, siginfo_t*, void*)) {
  struct sigaction action = {};
  action.sa_sigaction = handler;
  // NODEFER, because a handler leaves by a jump that does not restore the signal mask.
  action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER | SA_RESTART;
  sigaction(number, &action, nullptr);
}

}  // namespace

void catch_crashes(unsigned stalled_seconds) {
  static std::array<char, std::size_t{1} << 17U> signal_stack;
  const stack_t stack = {signal_stack.data(), 0, signal_stack.size()};
  sigaltstack(&stack, nullptr);
  for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT}) {
    handle_signal(number, on_fatal_signal);
  }
  handle_signal(SIGPROF, on_stall_tick);
  const timeval period = {static_cast<time_t>(stalled_seconds), 0};
  const itimerval timer = {period, period};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

}  // namespace heapvet
