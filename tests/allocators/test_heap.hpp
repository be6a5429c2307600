#pragma once

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <functional>
#include <sstream>
#include <string>
#include <vector>

#include "allocators/allocator.hpp"
#include "allocators/real_os.hpp"

namespace heapvet::test {

/// The real OS, with a log such as "map 4096, unmap 4096", and refusals on demand.
class LoggingOs final : public MemorySource {
 public:
  int grants_left = -1;  ///< Negative for no limit.

  void* move_break(std::ptrdiff_t bytes) override {
    if (bytes != 0) note("break", bytes);
    return bytes <= 0 || allows() ? os_.move_break(bytes) : nullptr;
  }
  void* map(std::size_t bytes) override {
    note("map", static_cast<std::ptrdiff_t>(bytes));
    return allows() ? os_.map(bytes) : nullptr;
  }
  void unmap(void* start, std::size_t bytes) override {
    note("unmap", static_cast<std::ptrdiff_t>(bytes));
    os_.unmap(start, bytes);
  }
  void* borrow(std::size_t bytes) override {
    note("borrow", static_cast<std::ptrdiff_t>(bytes));
    return allows() ? os_.borrow(bytes) : nullptr;
  }
  void give_back(void* start) override {
    log_ += log_.empty() ? "give back" : ", give back";
    os_.give_back(start);
  }
  bool granted(Extent bytes) const override { return os_.granted(bytes); }

  /// The calls since this was last asked.
  std::string calls() { return std::exchange(log_, ""); }

 private:
  bool allows() {
    if (grants_left <= 0) return grants_left < 0;
    --grants_left;
    return true;
  }
  void note(const std::string& call, std::ptrdiff_t bytes) {
    log_ += (log_.empty() ? "" : ", ") + call + " " + std::to_string(bytes);
  }

  RealOs os_;
  std::string log_;
};

/// "used:108 free:9892", with " |" between regions and no fenceposts; or the rule that is broken.
inline std::string picture_of(const HeapView& view) {
  if (const auto broken = check_heap(view)) return broken->message;
  std::string picture;
  auto region = view.regions.begin();
  for (const BlockView& block : view.blocks) {
    if (!region->extent.contains(block.extent.start)) {
      ++region;
      picture += " |";
    }
    if (block.state == BlockState::Fence) continue;
    picture += (block.is_free() ? " free:" : " used:") + std::to_string(block.extent.size);
  }
  return picture.empty() ? picture : picture.substr(1);
}

/// The sizes on each list from its head: "free: 40 24", with "; " between lists.
inline std::string lists_of(const HeapView& view) {
  std::string text;
  for (const ListView& list : view.lists) {
    text += (text.empty() ? "" : "; ") + list.name + ":";
    for (const Address member : list.members) {
      for (const BlockView& block : view.blocks) {
        if (block.extent.start == member) text += " " + std::to_string(block.extent.size);
      }
    }
  }
  return text;
}

struct WithOs {
  LoggingOs os;
};

/// An initialised allocator on an OS of its own.
template <Heap H>
struct TestHeap : WithOs, Allocator<H> {
  explicit TestHeap(const Setup& setup = {}) : Allocator<H>(os) {
    BOOST_REQUIRE(this->init(setup));
  }

  /// Draws a whole heap, by allocating every block and then freeing from the left. `overhead` is
  /// the metadata in a block.
  TestHeap(const Setup& setup, std::size_t overhead, const std::string& wanted) : TestHeap(setup) {
    std::vector<std::string> words;
    std::istringstream stream(wanted);
    for (std::string word; stream >> word;) words.push_back(word);
    constexpr bool kFillsDownward = requires(H heap) { heap.first_block(); };
    blocks.resize(words.size());
    for (std::size_t n = 0; n < words.size(); ++n) {
      const std::size_t index = kFillsDownward ? words.size() - 1 - n : n;
      blocks[index] = this->malloc(std::stoul(words[index].substr(5)) - overhead);
    }
    for (std::size_t index = 0; index < words.size(); ++index) {
      if (words[index].starts_with("free")) free_block(index);
    }
    BOOST_TEST_REQUIRE(picture() == wanted);
    os.calls();
  }

  void free_block(std::size_t index) { this->free(blocks[index]); }
  std::size_t index_of(void* payload) const {
    return std::find(blocks.begin(), blocks.end(), payload) - blocks.begin();
  }
  std::size_t offset_of(void* payload) const {
    return address_of(payload) - this->view().regions.front().extent.start;
  }

  std::string picture() const { return picture_of(this->view()); }
  std::string lists() const { return lists_of(this->view()); }

  std::vector<void*> blocks;  ///< The payloads of the picture that it was drawn from.
};

struct Ending {
  int status = 0;
  std::string error_output;
};

/// Runs something that may end the process.
inline Ending in_child_process(const std::function<void()>& action) {
  int ends[2];
  BOOST_REQUIRE(pipe(ends) == 0);
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child == 0) {
    dup2(ends[1], STDERR_FILENO);
    action();
    _exit(0);
  }
  close(ends[1]);
  Ending ending;
  char buffer[4096];
  for (ssize_t count = 0; (count = read(ends[0], buffer, sizeof buffer)) > 0;) {
    ending.error_output.append(buffer, count);
  }
  close(ends[0]);
  waitpid(child, &ending.status, 0);
  ending.status = WIFEXITED(ending.status) ? WEXITSTATUS(ending.status) : -1;
  return ending;
}

}  // namespace heapvet::test
