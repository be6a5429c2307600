#pragma once

#include <string>

#include "host/protocol/shim_journal.hpp"

namespace heapvet {

/// Keeps this process's journal. It holds no descriptor, which the program might close or reuse.
class JournalWriter {
 public:
  /// If no file can be made in the folder, the journal is kept in memory and nobody reads it.
  explicit JournalWriter(const std::string& folder);
  ~JournalWriter();
  JournalWriter(const JournalWriter&) = delete;
  JournalWriter& operator=(const JournalWriter&) = delete;

  JournalHeader& header() { return *header_; }
  void append(const JournalEvent& event);

 private:
  void* map_window(std::size_t offset, std::size_t bytes) const;

  std::string path_;
  JournalHeader unread_ = {};
  JournalHeader* header_ = nullptr;
  JournalEvent* window_ = nullptr;
};

}  // namespace heapvet
