#include "bench/detection/mutation/labels.hpp"

#include "checker/lab/value.hpp"

namespace heapvet {

Labels read_labels() {
  const LabValue file = read_toml(fs::path(HEAPVET_SOURCE_DIR) / "bench/detection/survivors.toml");
  file.allow_only({"version", "equivalent", "legal", "missed"});
  const LabValue* version = file.find("version");
  if (version == nullptr || version->integer() != 1) file.refuse("version must be 1");
  Labels labels;
  for (const LabValue& kind : file.entries()) {
    if (&kind == version) continue;
    for (const LabValue& label : kind.entries()) labels[label.key] = kind.key;
  }
  return labels;
}

}  // namespace heapvet
