// `lines`: answers one LinesRequest. It is a program so that it can be confined, as a submission
// can put any bytes into its module's debug information.

#include <cstdio>

#include "host/lines/line_table.hpp"
#include "host/machine/machine.hpp"
#include "host/protocol/message.hpp"

int main() try {
  using namespace heapvet;
  auto request = read_message<LinesRequest>().value();
  const ElfFile file(request.module);
  const LineTable table(file);
  LinesAnswer answer;
  if (request.all_blocks) {
    for (const Address field : file.references_to("__sanitizer_cov_trace_pc"))
      answer.blocks.insert(last_byte_of_call(field));
    request.addresses = answer.blocks;
    for (const Address row : table.row_addresses()) {
      const auto next = answer.blocks.lower_bound(row);
      if (next == answer.blocks.end() || *next - row >= kCallBytes) request.addresses.insert(row);
    }
  }
  for (const Address address : request.addresses) answer.frames[address] = table.frames_at(address);
  return std::fputs(to_message(answer).c_str(), stdout) < 0 ? 1 : 0;
} catch (...) {
  return 1;
}
