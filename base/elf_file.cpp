#include "base/elf_file.hpp"

#include <algorithm>
#include <boost/core/demangle.hpp>

namespace heapvet {
namespace {

constexpr std::uintmax_t kLargestObject = std::uintmax_t{128} << 20U;

}  // namespace

ElfFile::ElfFile(const fs::path& file) : image_(read_file(file, kLargestObject)), sections_(1) {
  elf_version(EV_CURRENT);
  elf_.reset(elf_memory(image_.data(), image_.size()));
  for (Elf_Scn* at = nullptr; (at = elf_nextscn(get(), at)) != nullptr;) {
    sections_.push_back({.data = elf_getdata(at, nullptr)});
    gelf_getshdr(at, &sections_.back().header);
  }
}

ElfFile::Section ElfFile::section_of_type(unsigned type) const {
  const auto found =
      std::ranges::find(sections_, type, [](const Section& each) { return each.header.sh_type; });
  return found != sections_.end() ? *found : Section();
}

std::vector<ElfSymbol> ElfFile::symbols(unsigned table) const {
  const Section entries = section_of_type(table);
  const Section versions = table == SHT_DYNSYM ? section_of_type(SHT_GNU_versym) : Section();
  std::vector<ElfSymbol> symbols;
  GElf_Sym entry;
  for (int index = 1; gelf_getsym(entries.data, index, &entry) != nullptr; ++index) {
    const char* const name = elf_strptr(get(), entries.header.sh_link, entry.st_name);
    ElfSymbol symbol{.name = name != nullptr ? name : "",
                     .address = entry.st_value,
                     .defined = entry.st_shndx != SHN_UNDEF,
                     .weak = GELF_ST_BIND(entry.st_info) == STB_WEAK,
                     .local = GELF_ST_BIND(entry.st_info) == STB_LOCAL,
                     .function = GELF_ST_TYPE(entry.st_info) == STT_FUNC};
    // Every symbol of glibc, libstdc++ and libgcc has a version, and nothing else here does.
    GElf_Versym version = 0;
    gelf_getversym(versions.data, index, &version);
    symbol.from_library = !symbol.defined && version > VER_NDX_GLOBAL;
    const GElf_Shdr home =
        entry.st_shndx < sections_.size() ? sections_[entry.st_shndx].header : GElf_Shdr();
    if (GELF_ST_TYPE(entry.st_info) == STT_OBJECT && entry.st_size >= sizeof symbol.content &&
        home.sh_type == SHT_PROGBITS) {
      image_.copy(reinterpret_cast<char*>(&symbol.content), sizeof symbol.content,
                  home.sh_offset + entry.st_value - home.sh_addr);
    }
    symbols.push_back(std::move(symbol));
  }
  return symbols;
}

std::vector<std::uint64_t> ElfFile::references_to(std::string_view name) const {
  const std::vector<ElfSymbol> all = symbols(SHT_SYMTAB);
  std::vector<std::uint64_t> places;
  const auto consider = [&](const auto& entry) {
    const std::size_t index = GELF_R_SYM(entry.r_info);
    if (index != 0 && all.at(index - 1).name.ends_with(name)) places.push_back(entry.r_offset);
  };
  for (const auto& [header, data] : sections_) {
    if ((header.sh_flags & SHF_ALLOC) != 0) continue;  // Those are for the loader.
    GElf_Rel plain;
    GElf_Rela with_addend;
    for (int index = 0; gelf_getrel(data, index, &plain) != nullptr; ++index) consider(plain);
    for (int index = 0; gelf_getrela(data, index, &with_addend) != nullptr; ++index)
      consider(with_addend);
  }
  return places;
}

std::string demangled(const std::string& symbol) {
  return symbol.starts_with("_Z") ? boost::core::demangle(symbol.c_str()) : symbol;
}

}  // namespace heapvet
