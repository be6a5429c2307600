// What tools/record-surface cannot write: templates, inherited constructors and macros.
#include "uses.hpp"

#include <harness/compose/random.hpp>
void use_random_templates() {
  METHOD(Random, pick, const int&(const std::vector<int>&));
  METHOD(Random, pick<int>, int(std::initializer_list<int>));
}

#include <harness/guard/guard.hpp>
void use_guard_templates() {
  METHOD(Guard, run, bool(std::uint64_t, const std::function<void()>&));
}

#include <harness/run/contract.hpp>
void use_contract_templates() { METHOD(Contract, run, bool(Bytes, const std::function<void()>&)); }

#include <harness/trace/operands.hpp>
void use_operand_templates() {
  FUNCTION(block_operand, BlockId & (Call&, char));
  FUNCTION(number_operand, const Bytes&(const Call&, char));
}

#include <harness/trace/text.hpp>
void use_inherited_constructors() { CONSTRUCTOR(TraceError, TraceError(const std::string&)); }

#include <invariants/address.hpp>
void use_address_templates() {
  FUNCTION(pointer_to, void*(Address));
  FUNCTION(pointer_to<char>, char*(Address));
}

#include <invariants/contract/ownership_map.hpp>
void use_ownership_templates() {
  METHOD(const OwnershipMap, allocator_has<std::uint32_t>, bool(Address));
}

#include <invariants/heap/checks/checks.hpp>
Violation use_check_templates(const Rule& rule) { return broken(rule, Extent(), "{}", 1); }

#include <heapvet.hpp>
struct LeastAdapter {
  explicit LeastAdapter(MemorySource& /*os*/) {}
  void* malloc(std::size_t /*size*/) { return nullptr; }
  void free(void* /*payload*/) {}
};
static_assert(Adapter<LeastAdapter> && !Adapter<int>);
void use_adapter_templates() {
  using Adapted = AdaptedSubject<LeastAdapter>;
  static_assert(std::is_convertible_v<Adapted*, Subject*>);
  CONSTRUCTOR(Adapted, Adapted(MemorySource&));
  FUNCTION(AdaptedSubject<LeastAdapter>::specification, Specification());
  FUNCTION(describe_adapter<LeastAdapter>, Description(std::string));
}
#define HEAPVET_SUBJECT_NAME "least"
HEAPVET_SUBJECT(LeastAdapter)
