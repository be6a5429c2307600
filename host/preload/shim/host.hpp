#pragma once

#include "host/preload/shim/fitting.hpp"
#include "host/preload/shim/heap_auditor.hpp"
#include "host/preload/shim/journal_writer.hpp"

namespace heapvet {

/// Serves a real program from a subject, and keeps the journal. The caller locks.
class Host {
 public:
  Host(const ShimRequest& request, std::string folder);

  /// Malloc, Calloc or Aligned; the last with a power of two.
  void* allocate(const Call& call);
  void* resize(void* payload, std::size_t size);
  void release(void* payload);
  std::size_t size_of(void* payload) const;

  /// In the child of a fork, which keeps a journal of its own.
  void start_journal();
  void at_exit();

  JournalHeader& counts() { return journal_->header(); }

 private:
  void add_live(void* payload);
  /// Returns the pointer that the subject knows it by.
  void* remove_live(void* payload);
  void note(const Call& call, const void* result, const void* argument);
  void note_resident();

  NativeSubject native_;
  std::unique_ptr<Fitting> fitting_;
  std::string folder_;
  bool record_;
  std::optional<JournalWriter> journal_;
  std::optional<HeapAuditor> auditor_;
  Bytes live_ = 0;
  std::uint64_t calls_ = 0;
  std::uint64_t inherited_os_calls_ = 0;
};

}  // namespace heapvet
