#include "invariants/model/placement/references.hpp"
#include "invariants/model/placement/rules.hpp"

namespace heapvet {

std::unique_ptr<Model> make_placement_model(const ModelChoice& choice) {
  const std::string& name = choice.name;
  if (name == "implicit") return make_tagged_reference(TaggedFit::Implicit);
  if (name == "explicit-first") return make_tagged_reference(TaggedFit::First);
  if (name == "explicit-next") return make_tagged_reference(TaggedFit::Next);
  if (name == "explicit-second") return make_tagged_reference(TaggedFit::Second);
  if (name == "explicit-best") return make_tagged_reference(TaggedFit::Best);
  if (name == "tlsf") return make_tagged_reference(TaggedFit::TwoLevel);
  if (name == "fenced-basic") return make_fenced_reference(FencedRung::Basic);
  if (name == "fenced-tagged") return make_fenced_reference(FencedRung::Tagged);
  if (name == "segregated") return make_fenced_reference(FencedRung::Segregated);
  if (name == "collected") return make_fenced_reference(FencedRung::Segregated);
  if (name == "suballocator") return make_suballocator_reference(choice);
  if (name == "bibop") return make_bibop_reference(choice);
  if (name == "salami") return make_arena_reference(ArenaKind::Salami);
  if (name == "pool") return make_arena_reference(ArenaKind::Pool);
  if (name == "buddy") return make_arena_reference(ArenaKind::Binary);
  if (name == "fibonacci") return make_arena_reference(ArenaKind::Fibonacci);
  return nullptr;
}

std::vector<const Rule*> placement_rules() {
  return {&kWrongPlacement, &kNotBestFit,  &kWrongNull,  &kWrongOsCall,
          &kNeedlessGrowth, &kMissedMerge, &kWrongSplit, &kWrongCapacity};
}

}  // namespace heapvet
