#pragma once

#include <string>
#include <vector>

#include "checker/explain/timeline.hpp"

namespace heapvet {

/// One piece of a heap picture, such as `[a 24]` or `[free 4064]`.
struct Cell {
  Extent extent;
  std::string text;
};

/// From the blocks in `layer`, which is Blocks or ReferenceBlocks.
std::vector<Cell> block_cells(const Timeline& timeline, const Scene& scene, Layer layer);

/// From the live payloads and the grants alone, for a subject that cannot show its heap.
std::vector<Cell> payload_cells(const Timeline& timeline, const Scene& scene);

struct Picture {
  std::string heap;
  std::string carets;  ///< To go under it: blanks, then `^` below the cells that are marked.
};

/// As many cells as fit, around the one at `focus`; the others are counted at the ends.
Picture draw_cells(const std::vector<Cell>& cells, Address focus, Extent marked,
                   std::size_t columns);

/// "bytes 0-3 of b", "4 bytes at b - 8"; empty if they are nowhere near the heap.
std::string describe_bytes(const Timeline& timeline, const Scene& scene, Extent bytes);

/// A line for each free list that is not empty: its blocks, from its head.
std::vector<std::string> describe_lists(const Timeline& timeline, const Scene& scene);

}  // namespace heapvet
