#include "host/lines/line_table.hpp"

#include <dwarf.h>

namespace heapvet {
namespace {

std::string text_of(Dwarf_Die& entry, unsigned name) {
  Dwarf_Attribute attribute;
  const char* text = dwarf_formstring(dwarf_attr_integrate(&entry, name, &attribute));
  return text != nullptr ? text : "";
}

unsigned number_of(Dwarf_Die& entry, unsigned name) {
  Dwarf_Attribute attribute;
  Dwarf_Word number = 0;
  dwarf_formudata(dwarf_attr(&entry, name, &attribute), &number);
  return static_cast<unsigned>(number);
}

}  // namespace

LineTable::LineTable(const ElfFile& file) {
  for (const ElfSymbol& symbol : file.symbols(SHT_SYMTAB)) {
    if (symbol.function && symbol.defined) functions_[symbol.address] = demangled(symbol.name);
  }
  const std::unique_ptr<Dwarf, int (*)(Dwarf*)> dwarf(
      dwarf_begin_elf(file.get(), DWARF_C_READ, nullptr), dwarf_end);
  Dwarf_Die unit;
  for (Dwarf_CU* at = nullptr;
       dwarf_get_units(dwarf.get(), at, &at, nullptr, nullptr, &unit, nullptr) == 0;) {
    read_unit(unit);
  }
}

void LineTable::read_unit(Dwarf_Die& unit) {
  Dwarf_Lines* lines = nullptr;
  Dwarf_Files* table = nullptr;
  std::size_t rows = 0;
  std::size_t count = 0;
  if (dwarf_getsrclines(&unit, &lines, &rows) != 0 || dwarf_getsrcfiles(&unit, &table, &count) != 0)
    return;
  const std::filesystem::path folder = text_of(unit, DW_AT_comp_dir);
  std::vector<std::string> files(count);
  for (std::size_t index = 0; index < count; ++index) {
    files[index] = folder / dwarf_filesrc(table, index, nullptr, nullptr);
  }
  for (std::size_t index = 0; index < rows; ++index) {
    Dwarf_Line* const row = dwarf_onesrcline(lines, index);
    Dwarf_Addr address = 0;
    int line = 0;
    bool ends = false;
    std::size_t file = 0;
    dwarf_lineaddr(row, &address);
    dwarf_lineno(row, &line);
    dwarf_lineendsequence(row, &ends);
    SourceFrame& frame = rows_[address];
    if (!ends && dwarf_line_file(row, &table, &file) == 0)
      frame = {files.at(file), static_cast<unsigned>(line)};
  }
  read_inlined(unit, files);
}

void LineTable::read_inlined(Dwarf_Die& parent, const std::vector<std::string>& files) {
  Dwarf_Die entry;
  for (int end = dwarf_child(&parent, &entry); end == 0; end = dwarf_siblingof(&entry, &entry)) {
    if (dwarf_tag(&entry) == DW_TAG_inlined_subroutine) {
      const std::string linked = text_of(entry, DW_AT_linkage_name);
      const SourceFrame call = {files.at(number_of(entry, DW_AT_call_file)),
                                number_of(entry, DW_AT_call_line),
                                linked.empty() ? text_of(entry, DW_AT_name) : demangled(linked)};
      Dwarf_Addr base = 0;
      Dwarf_Addr first = 0;
      Dwarf_Addr after = 0;
      for (std::ptrdiff_t at = 0; (at = dwarf_ranges(&entry, at, &base, &first, &after)) > 0;) {
        inlined_.push_back({{first, after - first}, call});
      }
    }
    read_inlined(entry, files);
  }
}

std::vector<SourceFrame> LineTable::frames_at(Address address) const {
  const auto row = rows_.upper_bound(address);
  const auto function = functions_.upper_bound(address);
  if (row == rows_.begin() || function == functions_.begin()) return {};
  std::vector<SourceFrame> frames = {std::prev(row)->second};
  for (auto inlined = inlined_.rbegin(); inlined != inlined_.rend(); ++inlined) {
    if (!inlined->code.contains(address)) continue;
    frames.back().function = inlined->call.function;
    frames.push_back(inlined->call);
  }
  frames.back().function = std::prev(function)->second;
  return frames;
}

std::vector<Address> LineTable::row_addresses() const {
  std::vector<Address> addresses;
  addresses.reserve(rows_.size());
  for (const auto& row : rows_) addresses.push_back(row.first);
  return addresses;
}

}  // namespace heapvet
