#pragma once

#include <boost/core/noncopyable.hpp>
#include <clocale>

namespace heapvet {

/// libarchive converts names to the thread's character set, and in "C" loses all but ASCII.
class Utf8Names : boost::noncopyable {
 public:
  Utf8Names() : utf8_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), before_(uselocale(utf8_)) {}
  ~Utf8Names() {
    uselocale(before_);
    if (utf8_ != nullptr) freelocale(utf8_);
  }

 private:
  locale_t utf8_;
  locale_t before_;
};

}  // namespace heapvet
