#include "cli/subject/inspect/elf.hpp"

#include <elf.h>

#include <cstring>
#include <stdexcept>

namespace heapvet {
namespace {

constexpr std::uintmax_t kLargestObject = std::uintmax_t{128} << 20U;

template <class Record>
Record elf_record(const std::string& image, std::uint64_t offset) {
  if (offset > image.size() || image.size() - offset < sizeof(Record)) {
    throw std::runtime_error("the compiler wrote a truncated ELF file");
  }
  Record record;
  std::memcpy(&record, image.data() + offset, sizeof record);
  return record;
}

template <class Header, class SectionHeader, class Symbol>
std::vector<ElfSymbol> symbols_of_image(const std::string& image) {
  const auto header = elf_record<Header>(image, 0);
  std::vector<SectionHeader> sections;
  SectionHeader table{};
  SectionHeader versions{};
  for (std::uint64_t index = 0; index < header.e_shnum; ++index) {
    const auto section =
        elf_record<SectionHeader>(image, header.e_shoff + index * header.e_shentsize);
    if (section.sh_type == (header.e_type == ET_DYN ? SHT_DYNSYM : SHT_SYMTAB)) table = section;
    if (section.sh_type == SHT_GNU_versym) versions = section;
    sections.push_back(section);
  }
  std::vector<ElfSymbol> symbols;
  for (std::uint64_t index = 1; index < table.sh_size / sizeof(Symbol); ++index) {
    const auto entry = elf_record<Symbol>(image, table.sh_offset + index * sizeof(Symbol));
    ElfSymbol symbol{.name = &image.at(sections.at(table.sh_link).sh_offset + entry.st_name),
                     .defined = entry.st_shndx != SHN_UNDEF,
                     .weak = ELF64_ST_BIND(entry.st_info) == STB_WEAK,
                     .local = ELF64_ST_BIND(entry.st_info) == STB_LOCAL,
                     .function = ELF64_ST_TYPE(entry.st_info) == STT_FUNC};
    // Every symbol of glibc, libstdc++ and libgcc has a version, and nothing else here does.
    symbol.from_library =
        !symbol.defined && versions.sh_size != 0 &&
        elf_record<std::uint16_t>(image, versions.sh_offset + 2 * index) > VER_NDX_GLOBAL;
    if (ELF64_ST_TYPE(entry.st_info) == STT_OBJECT && entry.st_size >= sizeof symbol.content &&
        entry.st_shndx < sections.size() && sections[entry.st_shndx].sh_type == SHT_PROGBITS) {
      const SectionHeader& home = sections[entry.st_shndx];
      symbol.content =
          elf_record<std::int64_t>(image, home.sh_offset + entry.st_value - home.sh_addr);
    }
    symbols.push_back(std::move(symbol));
  }
  return symbols;
}

}  // namespace

std::vector<ElfSymbol> read_symbols(const fs::path& file) {
  const std::string image = read_file(file, kLargestObject);
  return elf_record<std::uint8_t>(image, EI_CLASS) == ELFCLASS32
             ? symbols_of_image<Elf32_Ehdr, Elf32_Shdr, Elf32_Sym>(image)
             : symbols_of_image<Elf64_Ehdr, Elf64_Shdr, Elf64_Sym>(image);
}

}  // namespace heapvet
