#include "allocators/subjects/registry.hpp"

namespace heapvet {

#define HEAPVET_VARIANT(name, describe) Variant describe();
#include "allocators/subjects/list.inc"
#undef HEAPVET_VARIANT

namespace {

Variant with_name(std::string_view name, Variant variant) {
  variant.name = name;
  if (variant.has_placement_model) variant.specification.models.push_back({std::string(name)});
  return variant;
}

}  // namespace

const std::vector<Variant>& all_variants() {
  static const std::vector<Variant> variants = {
#define HEAPVET_VARIANT(name, describe) with_name(name, describe()),
#include "allocators/subjects/list.inc"
#undef HEAPVET_VARIANT
  };
  return variants;
}

const Variant* variant_named(std::string_view name) {
  for (const Variant& variant : all_variants()) {
    if (variant.name == name) return &variant;
  }
  return nullptr;
}

}  // namespace heapvet

const heapvet::Variant* heapvet_variant(const char* name) { return heapvet::variant_named(name); }
