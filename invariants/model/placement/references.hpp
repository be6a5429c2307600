#pragma once

#include "invariants/model/model.hpp"

namespace heapvet {

// Each follows docs/variants.md.

enum class TaggedFit { Implicit, First, Next, Second, Best, TwoLevel };
std::unique_ptr<Model> make_tagged_reference(TaggedFit fit);

enum class FencedRung { Basic, Tagged, Segregated };
std::unique_ptr<Model> make_fenced_reference(FencedRung rung);

enum class ArenaKind { Salami, Pool, Binary, Fibonacci };
std::unique_ptr<Model> make_arena_reference(ArenaKind kind);

/// Parameters, for labs that leave a point open:
///   any_tie = 1         any of the smallest chunks that fit may be taken
///   open_threshold = 1  a rest of exactly 32 bytes may be split off or not
///   open_exact_fit = 1  a chunk of exactly the needed size may be passed over
///   check_os = 0        what it takes from libc is not judged
std::unique_ptr<Model> make_suballocator_reference(const ModelChoice& choice);

/// Parameters, for labs that leave a point open:
///   open_layout = 1        the header's size is the subject's, up to `most_header` (640) bytes
///   open_large_length = 1  a large mapping may be rounded up, even by a whole page
///   may_keep_empty = 1     an empty page need not go back to the OS
///   any_page = 1           any page with room may be used, not only the head of the list
std::unique_ptr<Model> make_bibop_reference(const ModelChoice& choice);

}  // namespace heapvet
