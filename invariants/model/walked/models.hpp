#pragma once

#include "invariants/model/model.hpp"

/// Judges for allocators in the manner of dlmalloc whose details are the student's. Each looks at
/// one thing, so that a deviation in one does not hide those in the others.
namespace heapvet {

/// "walked-fit": the smallest free block that fits is taken; the heap grows only if there is none.
/// It has the parameters of `BlockFormat`, and
///   first_fit_from = N  among blocks of N bytes or more, the first on their list may be taken too
std::unique_ptr<Model> make_walked_fit(const ModelChoice& choice);

/// "walked-split": the user gets the higher part, and no more of it than is needed. It has the
/// parameters of `BlockFormat`.
std::unique_ptr<Model> make_walked_split(const ModelChoice& choice);

/// "unwalked-gaps", for a heap in mapped chunks that has no view: it merges, and grows only when no
/// gap between payloads has room. It has `BlockFormat`'s slack, and
///   best = 1  a gap that is plainly larger than another with room may not be used
std::unique_ptr<Model> make_unwalked_gaps(const ModelChoice& choice);

/// "chunk-calls": which requests give NULL, and what is asked of the OS. It needs no view.
///   chunk = N             the OS is asked for multiples of N bytes
///   largest = N           requests above N give NULL
///   may_keep_to_one = 1   an allocator that never takes more than one chunk may run out
std::unique_ptr<Model> make_chunk_calls(const ModelChoice& choice);

/// "joined-chunks": chunks that touch become one, without the fenceposts between them.
std::unique_ptr<Model> make_joined_chunks(const ModelChoice& choice);

/// "conservative-collector": a collection may keep some garbage, but not nearly all of it.
std::unique_ptr<Model> make_conservative_collector(const ModelChoice& choice);

}  // namespace heapvet
