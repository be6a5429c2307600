#include "fuzz/rig.hpp"

#include <fmt/core.h>

#include <utility>

#include "harness/trace/bytes.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

std::function<void()>& pending_last_words() {
  static std::function<void()> words;
  return words;
}

bool could_be_typed(std::string_view bytes) {
  const auto is_control = [](unsigned char c) { return c < ' ' && (c < '\t' || c > '\r'); };
  return std::ranges::none_of(bytes, is_control);
}

void speak_last_words() {
  if (const auto words = std::exchange(pending_last_words(), nullptr)) words();
}

}  // namespace

Trace trace_of_input(std::string_view bytes) {
  if (encoded_version(bytes) || !could_be_typed(bytes)) return decode_trace(bytes);
  std::string text(bytes.substr(bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0));
  if (text.find('\n') == std::string::npos) std::replace(text.begin(), text.end(), '\r', '\n');
  std::erase(text, '\r');
  try {
    return parse_trace(text);
  } catch (const TraceError& error) {
    fmt::print(stderr, "heapvet: not a trace file ({}); taken as raw bytes\n", error.what());
    return decode_trace(bytes);
  }
}

std::string headline(const Finding& finding) {
  return fmt::format("{}[{}]: {}", name_of(finding.severity), finding.violation.rule->name,
                     finding.violation.message);
}

void on_sanitizer_report(std::function<void()> last_words) {
  pending_last_words() = std::move(last_words);
}

}  // namespace heapvet

// The sanitizers' one death callback is libFuzzer's, which saves the input with it.
extern "C" void __asan_on_error() { heapvet::speak_last_words(); }
extern "C" void __ubsan_on_report() { heapvet::speak_last_words(); }
