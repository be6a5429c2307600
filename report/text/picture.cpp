#include "report/text/picture.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text/escape.hpp"
#include "base/text/numbers.hpp"
#include "report/text/layout.hpp"

namespace heapvet {
namespace {

/// A smaller gap between payloads is taken for headers and padding, and is not drawn.
constexpr Bytes kSmallestDrawnGap = 24;

Extent extent_of(const Row& row) { return {row[0], row[1]}; }

std::string short_size(Bytes size) {
  if (size < 100'000) return std::to_string(size);
  const char* unit = "KMGTPE";
  auto scaled = static_cast<double>(size) / 1024;
  for (; scaled >= 1000; ++unit) scaled /= 1024;
  return fmt::format("{:.3g}{}", scaled, *unit);
}

std::string live_name(const Timeline& timeline, const Row& live) {
  return live[2] < timeline.names.size() ? clipped(terminal_line(timeline.names[live[2]]), 12)
                                         : "?";
}

std::string live_cell_text(const Timeline& timeline, const Row& live) {
  return fmt::format("[{} {}]", live_name(timeline, live), short_size(live[1]));
}

std::string block_cell_text(const Timeline& timeline, const Scene& scene, const Row& block) {
  const auto state = static_cast<BlockState>(block[4]);
  if (state == BlockState::Fence) return "|";
  if (state == BlockState::Free) return fmt::format("[free {}]", short_size(block[1]));
  const std::set<Row>& live = scene.rows(Layer::Live);
  const auto inside = live.lower_bound(Row{block[0]});
  if (inside != live.end() && extent_of(block).contains((*inside)[0])) {
    return live_cell_text(timeline, *inside);
  }
  return fmt::format("[used {}]", short_size(block[1]));
}

/// The last cell that starts at or before the address, else the first.
std::size_t cell_at(const std::vector<Cell>& cells, Address address) {
  const auto after = std::ranges::partition_point(
      cells, [&](const Cell& cell) { return cell.extent.start <= address; });
  return after == cells.begin() ? 0 : static_cast<std::size_t>(after - cells.begin()) - 1;
}

std::string cells_left_out(std::size_t count) {
  return count == 0 ? "" : fmt::format("(+{})", count);
}

}  // namespace

std::vector<Cell> block_cells(const Timeline& timeline, const Scene& scene, Layer layer) {
  std::vector<Cell> cells;
  for (const Row& block : scene.rows(layer)) {
    const bool apart = !cells.empty() && cells.back().extent.end() < block[0];
    cells.push_back(
        {extent_of(block), (apart ? " " : "") + block_cell_text(timeline, scene, block)});
  }
  return cells;
}

std::vector<Cell> payload_cells(const Timeline& timeline, const Scene& scene) {
  std::vector<Cell> cells;
  const std::set<Row>& live = scene.rows(Layer::Live);
  auto next = live.begin();
  const auto add_gap = [&](Address from, Address to) {
    if (to <= from || to - from < kSmallestDrawnGap) return;
    cells.push_back({{from, to - from}, fmt::format("[.. {}]", short_size(to - from))});
  };
  const auto add_payload = [&] {
    cells.push_back({extent_of(*next), live_cell_text(timeline, *next)});
  };
  for (const Row& grant : scene.rows(Layer::Grants)) {
    for (; next != live.end() && (*next)[0] < grant[0]; ++next) add_payload();
    const std::size_t first = cells.size();
    Address reached = grant[0];
    for (; next != live.end() && extent_of(grant).contains((*next)[0]); ++next) {
      add_gap(reached, (*next)[0]);
      add_payload();
      reached = std::max(reached, extent_of(*next).end());
    }
    add_gap(reached, extent_of(grant).end());
    if (first > 0 && first < cells.size()) cells[first].text.insert(0, " ");
  }
  for (; next != live.end(); ++next) add_payload();
  return cells;
}

Picture draw_cells(const std::vector<Cell>& cells, Address focus, Extent marked,
                   std::size_t columns) {
  if (cells.empty()) return {"(empty)", ""};
  std::size_t first = cell_at(cells, focus);
  std::size_t end = first + 1;
  std::size_t used = columns_of(cells[first].text);
  const auto take = [&](const Cell& cell, std::size_t new_first, std::size_t new_end) {
    const std::size_t counts =
        cells_left_out(new_first).size() + cells_left_out(cells.size() - new_end).size();
    if (used + columns_of(cell.text) + counts > columns) return false;
    used += columns_of(cell.text);
    first = new_first;
    end = new_end;
    return true;
  };
  for (bool grew = true; grew;) {
    grew = first > 0 && take(cells[first - 1], first - 1, end);
    grew = (end < cells.size() && take(cells[end], first, end + 1)) || grew;
  }

  Picture picture{cells_left_out(first), ""};
  bool any_inside = false;
  for (std::size_t index = first; index < end; ++index) {
    if (marked.size > 0 && cells[index].extent.meets(marked)) {
      picture.carets = padded(picture.carets, columns_of(picture.heap));
      picture.carets.append(columns_of(cells[index].text), '^');
      any_inside = true;
    }
    picture.heap += cells[index].text;
    // Bytes that are in no cell are marked at the seam where they lie.
    if (marked.size > 0 && !any_inside && cells[index].extent.end() <= marked.start) {
      picture.carets = std::string(columns_of(picture.heap) - 1, ' ') + "^^";
      if (index + 1 < end && cells[index + 1].extent.start < marked.end()) picture.carets.clear();
    }
  }
  if (marked.size > 0 && picture.carets.empty()) picture.carets = "^";
  picture.heap += cells_left_out(cells.size() - end);
  return picture;
}

std::string describe_bytes(const Timeline& timeline, const Scene& scene, Extent bytes) {
  constexpr Bytes kNearPayload = 64;
  constexpr Bytes kNearHeap = 4096;
  if (bytes.size == 0) return "";
  const std::string amount = counted(bytes.size, "byte");
  for (const Row& live : scene.rows(Layer::Live)) {
    if (!extent_of(live).meets(bytes) || live[1] == 0) continue;
    const Bytes first = std::max(bytes.start, live[0]) - live[0];
    const Bytes last = std::min(bytes.end(), extent_of(live).end()) - live[0] - 1;
    return first == last ? fmt::format("byte {} of {}", first, live_name(timeline, live))
                         : fmt::format("bytes {}-{} of {}", first, last, live_name(timeline, live));
  }
  for (const Row& grant : scene.rows(Layer::Grants)) {
    if (!extent_of(grant).contains(bytes.start)) continue;
    const auto above = scene.rows(Layer::Live).lower_bound(Row{bytes.start});
    if (above != scene.rows(Layer::Live).end() && (*above)[0] - bytes.start <= kNearPayload) {
      return fmt::format("{} at {} - {}", amount, live_name(timeline, *above),
                         (*above)[0] - bytes.start);
    }
    return fmt::format("{} at offset {}", amount, bytes.start - grant[0]);
  }
  for (const Row& grant : scene.rows(Layer::Grants)) {
    if (bytes.start - extent_of(grant).end() < kNearHeap) return amount + " past the end";
    if (grant[0] - bytes.start < kNearHeap) return amount + " before the start";
  }
  return "";
}

std::vector<std::string> describe_lists(const Timeline& timeline, const Scene& scene) {
  constexpr std::size_t kMostMembersShown = 6;
  const std::set<Row>& links = scene.rows(Layer::Links);
  const std::set<Row>& blocks = scene.rows(Layer::Blocks);
  std::vector<std::string> lines;
  for (std::uint64_t list = 0; list < timeline.lists.size(); ++list) {
    std::string line;
    Address member = 0;
    for (std::size_t shown = 0; shown <= kMostMembersShown; ++shown) {
      const auto link = links.lower_bound(Row{list, member});
      if (link == links.end() || (*link)[0] != list || (*link)[1] != member) break;
      member = (*link)[2];
      const auto block = blocks.lower_bound(Row{member});
      line += " -> ";
      if (shown == kMostMembersShown) {
        line += "...";
      } else if (block != blocks.end() && (*block)[0] == member) {
        line += block_cell_text(timeline, scene, *block);
      } else {
        line += "(no block)";
      }
    }
    if (!line.empty()) lines.push_back(terminal_line(timeline.lists[list]) + line);
  }
  return lines;
}

}  // namespace heapvet
