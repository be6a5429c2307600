#pragma once

#include <gelf.h>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>
#include "base/files.hpp"

namespace heapvet {

struct ElfSymbol {
  std::string name;
  std::uint64_t address = 0;
  bool defined = false;
  bool weak = false;
  bool local = false;
  bool function = false;
  bool from_library = false;  ///< An import that the linker found in libc or its like.
  std::int64_t content = 0;   ///< The first eight bytes of a variable.
};

/// An object file or shared object, 32- or 64-bit, read through libelf.
class ElfFile {
 public:
  /// Throws UserError if the file cannot be read.
  explicit ElfFile(const fs::path& file);

  Elf* get() const { return elf_.get(); }
  /// `table` is SHT_SYMTAB for all of them, or SHT_DYNSYM for a shared object's imports and
  /// exports.
  std::vector<ElfSymbol> symbols(unsigned table) const;
  /// Where the code refers to a symbol whose name ends so. The link must have used --emit-relocs.
  std::vector<std::uint64_t> references_to(std::string_view name) const;

 private:
  struct Section {
    GElf_Shdr header = {};
    Elf_Data* data = nullptr;
  };

  Section section_of_type(unsigned type) const;

  std::string image_;
  std::unique_ptr<Elf, int (*)(Elf*)> elf_{nullptr, elf_end};
  std::vector<Section> sections_;
};

/// A C++ symbol as the source spells it; any other as it is.
std::string demangled(const std::string& symbol);

}  // namespace heapvet
