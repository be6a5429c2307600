#pragma once

#include <memory>

#include "base/archive/utf8_names.hpp"
#include "base/files.hpp"

struct archive;

namespace heapvet {

/// Builds a zip file in memory. The same contents give the same bytes.
class ZipWriter {
 public:
  ZipWriter();

  void add(const fs::path& name, std::string_view contents, bool executable = false);
  /// A file, or a folder with all that is in it. Links are followed.
  void add_copy(const fs::path& name, const fs::path& source);
  std::string finish();

 private:
  void expect(bool done) const;

  Utf8Names utf8_names_;
  std::string bytes_;
  std::unique_ptr<archive, int (*)(archive*)> writer_;
};

}  // namespace heapvet
