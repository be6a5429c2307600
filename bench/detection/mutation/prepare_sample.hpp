#pragma once

#include "checker/build/prepare.hpp"

namespace heapvet {

/// A sample of an arena library brings its own lab file. Throws UserError.
inline Prepared prepare_sample(const fs::path& folder) {
  const fs::path lab = folder / "lab.toml";
  return prepare(folder, fs::exists(lab) ? lab.string() : "");
}

}  // namespace heapvet
