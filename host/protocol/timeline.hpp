#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>
#include "invariants/address.hpp"

namespace heapvet {

/// A heap, as pictures need it, is a set of rows of numbers in each of these layers. The `timeline`
/// job sends only the rows that each call adds and drops, so a player can also step backwards.
/// report/page/script/timeline.js has the same list.
enum class Layer {
  Grants,           ///< start, size
  Live,             ///< start, size, name
  Blocks,           ///< start, size, payload's start, payload's size, BlockState
  Links,            ///< list, from (0 is its head), to
  ReferenceBlocks,  ///< As Blocks.
  ReferenceLinks,   ///< As Links.
  Roots,            ///< name, offset
  Edges,            ///< name, offset of the word, name pointed at
  Splits,           ///< start and size of a block that is now two buddies
};
inline constexpr std::size_t kLayerCount = 9;

/// Unused places are 0.
using Row = std::array<std::uint64_t, 5>;

/// What one call of a trace did.
struct Frame {
  struct Change {
    Layer layer = Layer::Grants;
    bool added = false;
    Row row{};
  };

  bool skipped = false;
  bool viewed = false;     ///< Whether the Blocks and Links are of this moment.
  bool predicted = false;  ///< The same for the reference's.
  Address result = 0;
  std::vector<Change> changes;
};

/// A trace as it was played. It has fewer frames than calls if a fatal finding ended it.
struct Timeline {
  struct Mark {
    std::string rule;
    std::string message;
    std::size_t call = 0;
    Address start = 0;  ///< Of the guilty bytes.
    Bytes size = 0;
    Address memory_start = 0;
    std::vector<std::uint8_t> memory;  ///< What is in and around them.

    Extent bytes() const { return {start, size}; }
  };

  std::vector<Frame> frames;
  std::vector<std::string> lists;  ///< The names that links refer to.
  std::vector<std::string> names;  ///< Those of the blocks, by the numbers in the rows.
  std::vector<Mark> findings;
};

}  // namespace heapvet
