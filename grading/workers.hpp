#pragma once

#include <functional>
#include <string>

namespace heapvet {

/// Runs `work(0)` to `work(count - 1)`, each in a process and a temporary folder of its own, `jobs`
/// at a time, so that neither a crash nor memory carries over. `finished` is called here, with what
/// went wrong if the work threw or died. The caller must have no other thread.
/// Throws UserError if the user interrupts.
void run_in_workers(std::size_t count, std::size_t jobs,
                    const std::function<void(std::size_t)>& work,
                    const std::function<void(std::size_t, const std::string& problem)>& finished);

/// How many processors this process may use.
std::size_t available_processors();

}  // namespace heapvet
