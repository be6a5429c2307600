#pragma once

#include <elfutils/libdw.h>
#include <map>
#include <vector>
#include "base/elf_file.hpp"
#include "host/protocol/lines.hpp"

namespace heapvet {

/// Which source line each address of a module comes from.
///
/// It reads three things once: DWARF's line table, DWARF's records of inlined calls, and the ELF
/// symbol table, which names the function that an address is in. A damaged part gives no lines.
class LineTable {
 public:
  explicit LineTable(const ElfFile& file);

  /// The innermost first; none for code without debug information.
  std::vector<SourceFrame> frames_at(Address address) const;
  /// Each address at which the line may change.
  std::vector<Address> row_addresses() const;

 private:
  /// A stretch of inlined code. `call` has the caller's line, and the inlined function's name.
  struct Inlined {
    Extent code;
    SourceFrame call;
  };

  void read_unit(Dwarf_Die& unit);
  void read_inlined(Dwarf_Die& parent, const std::vector<std::string>& files);

  std::map<Address, SourceFrame> rows_;  ///< With line 0 where the code ends.
  std::map<Address, std::string> functions_;
  std::vector<Inlined> inlined_;  ///< A call comes before those inlined into it.
};

}  // namespace heapvet
