#pragma once

#include <arpa/inet.h>
#include <sys/socket.h>

#include <stdexcept>

#include "host/sandbox/descriptor.hpp"

namespace heapvet::test {

/// A TCP port of the test's own, on the loopback address.
class LoopbackListener {
 public:
  LoopbackListener() {
    auto* address = reinterpret_cast<sockaddr*>(&address_);
    socklen_t size = sizeof address_;
    if (bind(socket_.get(), address, size) != 0 || listen(socket_.get(), 64) != 0 ||
        getsockname(socket_.get(), address, &size) != 0) {
      throw std::runtime_error("cannot listen on the loopback address");
    }
  }

  int port() const { return ntohs(address_.sin_port); }

  /// How many have connected since the last time.
  unsigned take_callers() const {
    unsigned count = 0;
    while (Descriptor(accept(socket_.get(), nullptr, nullptr))) ++count;
    return count;
  }

 private:
  Descriptor socket_{socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)};
  sockaddr_in address_ = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}, {}};
};

}  // namespace heapvet::test
