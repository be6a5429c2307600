#pragma once

#include <string>

#include "checker/explain/timeline.hpp"
#include "report/text/layout.hpp"

namespace heapvet {

struct StoryboardStyle {
  std::string heading;
  bool every_call = false;  ///< Otherwise the middle of a long trace is left out.
  std::string rule;         ///< The only finding to mark, if not all of them.
};

/// The trace, a call a line, with a picture of the heap after each call that has a frame.
std::string storyboard(const Trace& trace, const Timeline& timeline, const StoryboardStyle& style,
                       const Paint& paint);

/// What the cells in that text mean; empty if it has none.
std::string storyboard_key(const std::string& text);

}  // namespace heapvet
