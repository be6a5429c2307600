#include "invariants/model/walked/models.hpp"
#include "invariants/model/walked/rules.hpp"

namespace heapvet {

std::unique_ptr<Model> make_walked_model(const ModelChoice& choice) {
  if (choice.name == "walked-fit") return make_walked_fit(choice);
  if (choice.name == "walked-split") return make_walked_split(choice);
  if (choice.name == "unwalked-gaps") return make_unwalked_gaps(choice);
  if (choice.name == "chunk-calls") return make_chunk_calls(choice);
  if (choice.name == "joined-chunks") return make_joined_chunks(choice);
  if (choice.name == "conservative-collector") return make_conservative_collector(choice);
  return nullptr;
}

std::vector<const Rule*> walked_rules() { return {&kWalkHelper, &kUnwalkedChunk}; }

}  // namespace heapvet
