#pragma once

#include <unistd.h>
#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace heapvet {

// The structs of this folder travel as JSON. Both ends come from one build, so it has no version.

/// Bytes that are not UTF-8, as a submission may print them, are replaced.
template <class Message>
std::string to_message(const Message& message);

/// Nothing if the text is not such a message.
template <class Message>
std::optional<Message> from_message(std::string_view text);

/// The same for all of the standard input.
template <class Message>
std::optional<Message> read_message() {
  std::string text;
  std::array<char, 4096> chunk;
  for (ssize_t size = 0; (size = read(STDIN_FILENO, chunk.data(), chunk.size())) > 0;) {
    text.append(chunk.data(), static_cast<std::size_t>(size));
  }
  return from_message<Message>(text);
}

}  // namespace heapvet
