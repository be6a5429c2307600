#pragma once

#include <array>
#include <cstdint>

namespace heapvet {

/// A heap, as pictures need it, is a set of rows of numbers in each of these layers. The `film`
/// job sends only the rows that each call adds and drops, so a player can also step backwards.
/// cli/page/script/film.js has the same list.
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

}  // namespace heapvet
