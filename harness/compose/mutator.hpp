#pragma once

#include <cstdint>

#include "harness/compose/sizes.hpp"
#include "harness/subject/specification.hpp"

namespace heapvet {

/// Changes a trace, which may be empty, into a near one that suits the specification.
void mutate(Trace& trace, const Specification& specification, std::uint64_t seed,
            Weight weight = Weight::Heavy);

/// The start of one trace and the end of another.
Trace cross_over(const Trace& first, const Trace& second, std::uint64_t seed);

/// The set-up that a trace starts with.
Setup first_setup(const Trace& trace, const Specification& specification);

}  // namespace heapvet
