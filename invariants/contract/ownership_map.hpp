#pragma once

#include <cstdlib>
#include <cstring>
#include <memory>
#include <optional>
#include <vector>

#include "invariants/address.hpp"

namespace heapvet {

/// `ReadOnly` bytes are the allocator's, in a page that it has protected against writing.
enum class Owner : std::uint8_t { Nobody, Allocator, Program, ReadOnly };

/// Who owns each byte of a window of addresses: shadow memory, in two levels. Pages with a single
/// owner share a sheet, so a whole page costs one entry. A page gets a sheet of its own when part
/// of it changes hands. No operation looks at more than the bytes that it is given.
///
///     sheet_of_   [ 0 | 1 | 4 | 2 | 2 | 5 | 0 ]    one entry a page
///     sheets_     0 to 3: all of one Owner;  4...: one byte a byte
class OwnershipMap {
 public:
  static constexpr Bytes kPage = 4096;

  /// The window starts on a page.
  explicit OwnershipMap(Extent window = {});

  const Extent& window() const { return window_; }
  Owner owner(Address address) const { return static_cast<Owner>(*cell(address)); }
  void prefetch(Address address) const { __builtin_prefetch(cell(address), 1); }

  /// The bytes must lie in the window.
  void assign(Extent bytes, Owner owner) {
    if (!is_on_one_own_sheet(bytes)) return assign_any(bytes, owner);
    std::memset(&sheets_[index_of(bytes.start)], static_cast<int>(owner),
                static_cast<std::size_t>(bytes.size));
  }

  /// The first byte that `owner` has, or has not. Bytes outside the window are Nobody's.
  std::optional<Address> first_of(Extent bytes, Owner owner) const {
    return find(bytes, owner, true);
  }
  std::optional<Address> first_not_of(Extent bytes, Owner owner) const {
    const std::uint8_t* const uniform = &sheets_[static_cast<std::size_t>(owner) * kSheet];
    if (is_on_one_page(bytes) &&
        std::memcmp(cell(bytes.start), uniform, static_cast<std::size_t>(bytes.size)) == 0)
      return std::nullopt;
    return find(bytes, owner, false);
  }

  /// The hot path: true only if one word, which starts in the window, is surely the allocator's.
  template <class Word>
  bool allocator_has(Address address) const {
    Word owners;
    std::memcpy(&owners, cell(address), sizeof owners);
    constexpr auto kAllAllocator = static_cast<Word>(0x0101010101010101U);
    return owners == kAllAllocator;
  }

 private:
  static constexpr std::uint32_t kUniformSheets = 4;
  /// The extra bytes are Nobody's, so that a word that leaves its page is not surely anyone's.
  static constexpr std::size_t kSheet = kPage + 8;

  std::size_t page_of(Address address) const {
    return static_cast<std::size_t>((address - window_.start) / kPage);
  }
  std::size_t index_of(Address address) const {
    return sheet_of_[page_of(address)] * kSheet + static_cast<std::size_t>(address % kPage);
  }
  const std::uint8_t* cell(Address address) const { return &sheets_[index_of(address)]; }
  bool is_on_one_page(Extent bytes) const {
    return window_.contains(bytes.start) && bytes.size <= kPage - bytes.start % kPage;
  }
  bool is_on_one_own_sheet(Extent bytes) const {
    return is_on_one_page(bytes) && sheet_of_[page_of(bytes.start)] >= kUniformSheets;
  }
  void assign_any(Extent bytes, Owner owner);
  void assign_part(Extent bytes, Owner owner);
  void assign_pages(Extent pages, Owner owner);
  std::optional<Address> find(Extent bytes, Owner owner, bool wanted) const;

  struct Free {
    void operator()(void* memory) const { std::free(memory); }
  };

  Extent window_;
  std::unique_ptr<std::uint32_t[], Free> sheet_of_;  ///< From calloc: untouched parts cost nothing.
  std::vector<std::uint8_t> sheets_;
  std::vector<std::uint32_t> spare_sheets_;
};

}  // namespace heapvet
