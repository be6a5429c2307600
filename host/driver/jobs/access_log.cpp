#include "host/driver/jobs/access_log.hpp"

#include "harness/guard/guard.hpp"

namespace heapvet {
namespace {

constexpr std::size_t kLoggedStores = 200'000;
constexpr std::size_t kLoggedLoads = 512;

}  // namespace

void AccessLog::begin_call(std::size_t call) {
  constructing_ = false;
  call_ = call;
  walk_.clear();
  request_.reset();
}

void AccessLog::add(const Access& access) {
  const RunState& run = os_.run_state();
  const bool walking = !run.meter.in_call && !constructing_;
  if (walking && (access.is_store || walk_.size() == kLoggedLoads)) return;
  Entry entry{access.bytes, run.guard.backtrace(), call_, stores_.size()};
  if (walking) return walk_.push_back(entry);
  if (access.is_request) {
    request_ = entry;
    return;
  }
  if (access.is_store) {
    if (stores_.size() < kLoggedStores) stores_.push_back(entry);
    return;
  }
  if (access.bytes.size <= sizeof entry.value && os_.granted(access.bytes)) {
    std::memcpy(&entry.value, pointer_to(access.bytes.start), access.bytes.size);
  }
  loads_.push_back(entry);
  if (loads_.size() > kLoggedLoads) loads_.pop_front();
}

const AccessLog::Entry* AccessLog::writer_of(Extent bytes, std::size_t stores_before) const {
  // A full log may lack the true writer, and no answer is better than a wrong one.
  if (stores_before >= kLoggedStores) return nullptr;
  for (std::size_t index = stores_before; index-- > 0;) {
    const Extent stored = stores_[index].bytes;
    if (stored.contains(bytes.start) || bytes.contains(stored.start)) return &stores_[index];
  }
  return nullptr;
}

const AccessLog::Entry* AccessLog::last_of(std::size_t call) const {
  const auto load = std::ranges::find(loads_.rbegin(), loads_.rend(), call, &Entry::call);
  if (load != loads_.rend()) return &*load;
  const auto store = std::ranges::find(stores_.rbegin(), stores_.rend(), call, &Entry::call);
  return store != stores_.rend() ? &*store : nullptr;
}

std::size_t AccessLog::period() const {
  const auto same = [](const Entry& left, const Entry& right) { return left.bytes == right.bytes; };
  for (std::size_t period = 1; 4 * period <= loads_.size(); ++period) {
    const auto distance = static_cast<std::ptrdiff_t>(period);
    if (std::equal(loads_.begin() + distance, loads_.end(), loads_.begin(), same)) return period;
  }
  return 0;
}

}  // namespace heapvet
