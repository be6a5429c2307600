#include "host/preload/shim/journal_writer.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstring>

namespace heapvet {
namespace {

constexpr std::size_t kWindowEvents = 8192;
constexpr std::size_t kWindowBytes = kWindowEvents * sizeof(JournalEvent);
static_assert(kWindowBytes % kJournalEventsOffset == 0);

}  // namespace

// Names sort by age. The process id alone would not do, as an exec keeps it.
JournalWriter::JournalWriter(const std::string& folder)
    : path_(fmt::format("{}/{:020}-{}{}", folder,
                        std::chrono::steady_clock::now().time_since_epoch().count(), getpid(),
                        kJournalExtension)) {
  header_ = static_cast<JournalHeader*>(map_window(0, sizeof(JournalHeader)));
  if (header_ == nullptr) header_ = &unread_;
  std::strncpy(header_->program.data(), program_invocation_short_name, header_->program.size() - 1);
}

JournalWriter::~JournalWriter() {
  if (header_ != &unread_) munmap(header_, sizeof(JournalHeader));
  if (window_ != nullptr) munmap(window_, kWindowBytes);
}

void JournalWriter::append(const JournalEvent& event) {
  const std::size_t place = header_->events % kWindowEvents;
  if (place == 0 && header_->events_lost == 0) {
    if (window_ != nullptr) munmap(window_, kWindowBytes);
    window_ = static_cast<JournalEvent*>(
        map_window(kJournalEventsOffset + header_->events * sizeof(JournalEvent), kWindowBytes));
  }
  if (window_ == nullptr) {
    ++header_->events_lost;
    return;
  }
  window_[place] = event;
  ++header_->events;
}

void* JournalWriter::map_window(std::size_t offset, std::size_t bytes) const {
  const int file = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  if (file < 0) return nullptr;
  void* start = MAP_FAILED;
  // Claimed first: on a full disk, a write to a mapped hole would kill the program.
  if (posix_fallocate(file, static_cast<off_t>(offset), static_cast<off_t>(bytes)) == 0) {
    start =
        mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, static_cast<off_t>(offset));
  }
  close(file);
  return start == MAP_FAILED ? nullptr : start;
}

}  // namespace heapvet
