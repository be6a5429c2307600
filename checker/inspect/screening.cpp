#include "checker/inspect/screening.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text/decode.hpp"

namespace heapvet {
namespace {

using Refusal = std::optional<std::string>;

bool starts_with_any(std::string_view text, std::initializer_list<std::string_view> prefixes) {
  return std::ranges::any_of(prefixes,
                             [&](std::string_view prefix) { return text.starts_with(prefix); });
}

bool holds_any(std::string_view text, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(
      parts, [&](std::string_view part) { return text.find(part) != std::string_view::npos; });
}

Refusal refusal_of_name(std::string_view name) {
  if (!is_defined_by_driver(name)) return std::nullopt;
  return fmt::format("uses the name {}, which belongs to heapvet", name);
}

/// The tokens of an attribute, a pragma or an asm, with the strings joined and unquoted.
std::string flattened(const std::vector<Token>& tokens, std::size_t first, std::size_t last) {
  std::string text;
  for (std::size_t index = first; index <= last && index < tokens.size(); ++index) {
    const std::string_view word = tokens[index].text;
    if (tokens[index].kind == Token::Kind::String) {
      text += word.substr(1, word.size() - 2);
    } else {
      text.append(" ").append(word).append(" ");
    }
  }
  return text;
}

/// Symbols can be named inside strings, where an escape could spell anything.
Refusal refusal_of_spelling(std::string& text) {
  for (std::size_t at = text.find('\\'); at != std::string::npos; at = text.find('\\', at)) {
    if (std::string_view("nt\"").find(text[at + 1]) == std::string_view::npos) {
      return "hides text behind escapes in an attribute or in assembly";
    }
    text.replace(at, 2, " ;");
  }
  std::ranges::replace_if(text, [](char mark) { return mark == '#' || mark == '$'; }, ' ');
  for (const Token& word : tokenize(text)) {
    if (auto refusal = refusal_of_name(word.text)) return refusal;
  }
  return std::nullopt;
}

Refusal refusal_of_annotation(std::string text) {
  if (holds_any(text, {"sanitiz", "address_safety", "naked", "address_space", "ifunc"})) {
    return "has an attribute or a pragma that would switch heapvet's checks off";
  }
  return refusal_of_spelling(text);
}

Refusal refusal_of_assembly(std::string text) {
  if (auto refusal = refusal_of_spelling(text)) return refusal;
  const std::string lower = lower_case(text);
  const std::vector<Token> words = tokenize(lower);
  for (std::size_t index = 0; index + 1 < words.size(); ++index) {
    const bool interrupt = words[index].is("int") && words[index + 1].kind == Token::Kind::Number &&
                           !words[index + 1].is("3");
    // Since GCC 13, <iostream> has a `.globl`, which makes no code.
    const bool directive = words[index].is(".") && index > 0 &&
                           is_among(words[index - 1], {"(", ";", ":"}) &&
                           !is_among(words[index + 1], {"intel_syntax", "att_syntax", "globl"});
    if (interrupt || directive ||
        is_among(words[index], {"syscall", "sysenter", "svc", "call", "callq", "calll"})) {
      return "has assembly with a system call, a call or a directive, which heapvet cannot watch";
    }
  }
  return std::nullopt;
}

Refusal refusal_of_directive(const std::vector<Token>& words) {
  if (words.size() < 2) return std::nullopt;
  if (words[0].is("pragma") && !is_among(words[1], {"message", "mark", "region", "endregion"})) {
    return refusal_of_annotation(flattened(words, 1, words.size() - 1));
  }
  return words[0].is("define") ? refusal_of_name(words[1].text) : std::nullopt;
}

/// libc's ways to other code, other processes, or memory and files behind the stand-ins' backs.
bool reaches_past_stand_ins(std::string_view symbol) {
  if (symbol == "__libc_stack_end" || symbol == "__libc_single_threaded") return false;
  if (starts_with_any(symbol, {"__libc_", "_dl_", "_rtld", "_r_debug", "_ZNSt6thread15_M_start"})) {
    return true;
  }
  while (symbol.starts_with('_')) symbol.remove_prefix(1);
  if (symbol.ends_with("64")) symbol.remove_suffix(2);
  return starts_with_any(symbol, {"dl", "exec", "fexec", "posix_spawn", "process_vm_", "shm",
                                  "pwrite", "openat", "timer_", "pkey_", "aio_"}) ||
         is_among(Token{.text = symbol},
                  {"syscall",      "fork",         "Fork",       "vfork",          "clone",
                   "daemon",       "forkpty",      "system",     "popen",          "wordexp",
                   "ptrace",       "prctl",        "arch_prctl", "pthread_create", "thrd_create",
                   "pthread_exit", "pthread_kill", "tgkill",     "killpg",         "sigqueue",
                   "sbrk",         "curbrk",       "mmap",       "munmap",         "mprotect",
                   "memfd_create", "open",         "creat",      "write",          "writev",
                   "close",        "dup",          "dup2",       "dup3",           "fdopen",
                   "ftruncate",    "socket",       "sigaction",  "sigset",         "ssignal",
                   "bsd_signal",   "sigaltstack",  "setitimer",  "setrlimit",      "setcontext",
                   "swapcontext",  "getauxval"});
}

}  // namespace

std::vector<std::string> neutralising_defines() {
  std::vector<std::string> defines = {"-D__asan_default_options=unused_asan_options"};
  for (const std::string_view name :
       {"no_sanitize", "no_sanitize_address", "no_address_safety_analysis", "no_sanitize_coverage",
        "no_sanitize_undefined", "no_sanitize_memory", "no_sanitize_thread", "no_stack_protector",
        "disable_sanitizer_instrumentation"}) {
    const std::string_view arguments = name == "no_sanitize" ? "(...)" : "";
    defines.push_back(fmt::format("-D{}{}=unused", name, arguments));
    defines.push_back(fmt::format("-D__{}__{}=unused", name, arguments));
  }
  return defines;
}

bool is_defined_by_driver(std::string_view symbol) {
  return starts_with_any(symbol, {"heapvet_", "__asan_load", "__asan_store",
                                  "__asan_register_globals", "__asan_unregister_globals",
                                  "__asan_before_dynamic_init", "__asan_after_dynamic_init",
                                  "__sanitizer_cov_trace_pc", "__wrap___sanitizer_cov_trace_pc"});
}

Refusal refusal_of_source(const std::vector<Token>& preprocessed) {
  for (std::size_t index = 0; index < preprocessed.size(); ++index) {
    const Token& token = preprocessed[index];
    Refusal refusal;
    if (token.kind == Token::Kind::Directive) refusal = refusal_of_directive(tokenize(token.text));
    if (token.kind == Token::Kind::Word) refusal = refusal_of_name(token.text);
    if (is_among(token, {"__seg_fs", "__seg_gs"})) refusal = refusal_of_annotation("address_space");
    const bool assembly = is_among(token, {"asm", "__asm", "__asm__"});
    const bool attribute =
        is_among(token, {"__attribute__", "__attribute"}) ||
        (token.is("[") && index + 1 < preprocessed.size() && preprocessed[index + 1].is("["));
    if (assembly || attribute) {
      std::size_t open = index;
      while (open + 1 < preprocessed.size() && !is_among(preprocessed[open], {"(", "["})) ++open;
      index = closing_bracket(preprocessed, open);
      const std::string text = flattened(preprocessed, open, index);
      refusal = assembly ? refusal_of_assembly(text) : refusal_of_annotation(text);
    }
    if (refusal) return refusal;
  }
  return std::nullopt;
}

Refusal refusal_of_object(const std::vector<ElfSymbol>& symbols) {
  for (const ElfSymbol& symbol : symbols) {
    // The compiler leaves functions with such names uninstrumented.
    const bool exempt =
        starts_with_any(symbol.name, {"__asan_", "__sanitizer_", "__ubsan_"}) ||
        symbol.name == "__stack_chk_fail" ||
        (holds_any(symbol.name, {".module_ctor"}) && symbol.name != "asan.module_ctor");
    if (symbol.defined && symbol.function && exempt) {
      return fmt::format("defines {}, a name that belongs to the sanitizers", symbol.name);
    }
  }
  return std::nullopt;
}

Refusal refusal_of_module(const std::vector<ElfSymbol>& symbols) {
  for (const ElfSymbol& symbol : symbols) {
    if (symbol.from_library && reaches_past_stand_ins(symbol.name)) {
      return fmt::format(
          "calls {}, which reaches past the simulated OS, so heapvet cannot judge it", symbol.name);
    }
  }
  return std::nullopt;
}

}  // namespace heapvet
