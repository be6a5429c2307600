#pragma once

#include "invariants/model/model.hpp"

namespace heapvet {

// Models that see no heap, only addresses and requests to the OS. They hold for any header size and
// list order, and for any rounding that at most doubles a request.

/// "free-stretches", for a heap on the break: it merges, splits and grows only when nothing fits.
/// `best` adds best fit. `lenient` replaces all that with a warning for gross waste.
std::unique_ptr<Model> make_stretches_model(const ModelChoice& choice);

/// "statistics": the sizes that a heap on the break reports agree with what happened to it.
std::unique_ptr<Model> make_statistics_model(const ModelChoice& choice);

/// "capacity", for a fixed arena of basic blocks: every NULL has a reason, and nothing is lost.
std::unique_ptr<Model> make_capacity_model(const ModelChoice& choice);

/// "regained-capacity", for any arena: if it merges at all, freeing everything restores its
/// capacity.
std::unique_ptr<Model> make_regained_capacity_model(const ModelChoice& choice);

/// "loans": release gives back to libc every block that was taken from it since init.
std::unique_ptr<Model> make_loans_model(const ModelChoice& choice);

/// "size-classes", for pages of one power-of-two class each, from `smallest` to `largest`. A page
/// may spend `header` bytes on itself.
std::unique_ptr<Model> make_size_classes_model(const ModelChoice& choice);

}  // namespace heapvet
