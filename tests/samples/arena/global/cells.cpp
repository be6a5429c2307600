// Runs of 64-byte cells, with the bookkeeping outside the arena. A zero size gives a cell.
#include <algorithm>
#include <cstddef>

namespace cells {

constexpr std::size_t kCell = 64;
constexpr std::size_t kMostCells = 256;

struct {
  unsigned short run[kMostCells];  // The length of the run that starts at each cell, or 0.
  char* base;
  std::size_t count;
} state;

void start(void* memory, std::size_t length) {
  state = {};
  state.base = static_cast<char*>(memory);
  state.count = std::min(length / kCell, kMostCells);
}

void* take(std::size_t request) {
  const std::size_t wanted = request == 0 ? 1 : (request - 1) / kCell + 1;
  std::size_t first = 0;
  for (std::size_t cell = 0; cell < state.count;) {
    if (state.run[cell] != 0) {
      first = cell += state.run[cell];
    } else if (++cell - first == wanted) {
      state.run[first] = wanted;
      return state.base + first * kCell;
    }
  }
  return nullptr;
}

void drop(void* payload) {
  if (payload != nullptr) state.run[(static_cast<char*>(payload) - state.base) / kCell] = 0;
}

}  // namespace cells
