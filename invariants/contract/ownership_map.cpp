#include "invariants/contract/ownership_map.hpp"

#include <algorithm>
#include <new>

#include "invariants/assert.hpp"

namespace heapvet {
namespace {

/// The number of leading entries that equal `value`. Comparing a range with itself, one entry on,
/// lets memcmp do the usual case, in which they all do.
template <class Entry>
std::size_t leading_run(const Entry* entries, std::size_t count, Entry value) {
  if (entries[0] == value && std::memcmp(entries, entries + 1, (count - 1) * sizeof(Entry)) == 0) {
    return count;
  }
  const auto differs = [value](Entry entry) { return entry != value; };
  return static_cast<std::size_t>(std::find_if(entries, entries + count, differs) - entries);
}

}  // namespace

OwnershipMap::OwnershipMap(Extent window)
    : window_(window),
      sheet_of_(static_cast<std::uint32_t*>(
          std::calloc(static_cast<std::size_t>(window.size / kPage) + 1, sizeof(std::uint32_t)))) {
  if (!sheet_of_) throw std::bad_alloc();
  HEAPVET_ASSERT(window.start % kPage == 0);
  sheets_.resize(kUniformSheets * kSheet);
  for (std::uint8_t owner = 0; owner < kUniformSheets; ++owner) {
    std::memset(&sheets_[owner * kSheet], owner, kPage);
  }
}

void OwnershipMap::assign_any(Extent bytes, Owner owner) {
  HEAPVET_ASSERT(bytes.size == 0 ||
                 (window_.contains(bytes.start) && bytes.end() <= window_.end()));
  const Bytes head = std::min(bytes.size, (kPage - bytes.start % kPage) % kPage);
  const Bytes tail = (bytes.size - head) % kPage;
  if (head != 0) assign_part({bytes.start, head}, owner);
  if (head + tail != bytes.size)
    assign_pages({bytes.start + head, bytes.size - head - tail}, owner);
  if (tail != 0) assign_part({bytes.end() - tail, tail}, owner);
}

void OwnershipMap::assign_part(Extent bytes, Owner owner) {
  std::uint32_t& sheet = sheet_of_[page_of(bytes.start)];
  if (sheet == static_cast<std::uint32_t>(owner)) return;
  if (sheet < kUniformSheets) {
    if (spare_sheets_.empty()) {
      spare_sheets_.push_back(static_cast<std::uint32_t>(sheets_.size() / kSheet));
      sheets_.resize(sheets_.size() + kSheet);
    }
    std::memset(&sheets_[spare_sheets_.back() * kSheet], static_cast<int>(sheet), kPage);
    sheet = spare_sheets_.back();
    spare_sheets_.pop_back();
  }
  std::memset(&sheets_[sheet * kSheet + static_cast<std::size_t>(bytes.start % kPage)],
              static_cast<int>(owner), static_cast<std::size_t>(bytes.size));
}

void OwnershipMap::assign_pages(Extent pages, Owner owner) {
  std::uint32_t* const first = &sheet_of_[page_of(pages.start)];
  std::uint32_t* const last = first + pages.size / kPage;
  for (const std::uint32_t* sheet = first; sheet != last;) {
    if (*sheet >= kUniformSheets) spare_sheets_.push_back(*sheet);
    sheet += leading_run(sheet, static_cast<std::size_t>(last - sheet), *sheet);
  }
  std::fill(first, last, static_cast<std::uint32_t>(owner));
}

std::optional<Address> OwnershipMap::find(Extent bytes, Owner owner, bool wanted) const {
  const auto value = static_cast<std::uint8_t>(owner);
  while (bytes.size != 0) {
    if (!window_.contains(bytes.start)) {
      return (owner == Owner::Nobody) == wanted ? std::optional(bytes.start) : std::nullopt;
    }
    const auto span = static_cast<std::size_t>(std::min(bytes.size, kPage - bytes.start % kPage));
    if (const std::uint32_t sheet = sheet_of_[page_of(bytes.start)]; sheet < kUniformSheets) {
      if ((sheet == value) == wanted) return bytes.start;
    } else if (const std::uint8_t* cells = cell(bytes.start); wanted) {
      if (const void* hit = std::memchr(cells, value, span)) {
        return bytes.start + (address_of(hit) - address_of(cells));
      }
    } else if (const std::size_t run = leading_run(cells, span, value); run != span) {
      return bytes.start + run;
    }
    bytes = {bytes.start + span, bytes.size - span};
  }
  return std::nullopt;
}

}  // namespace heapvet
