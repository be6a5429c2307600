#include "checker/build/adapter.hpp"

#include <fmt/core.h>

#include "checker/inspect/header_constant.hpp"

namespace heapvet {
namespace {

struct AdapterFunction {
  std::string_view key;
  std::string_view result;
  std::string_view parameters;
  std::string_view expression;  ///< How a bare expression becomes a statement.
};

constexpr std::string_view kForEffect = "{};";
constexpr std::string_view kAsPayload = "return (void*)({});";
constexpr std::string_view kAsBytes = "return (size_t)({});";
constexpr std::string_view kAsStatus = "return ({}) ? 1 : 0;";

constexpr std::array<AdapterFunction, 14> kAdapterFunctions = {{
    {"init", "int", "size_t length, size_t basic_block, size_t* available", kForEffect},
    {"release", "void", "void", kForEffect},
    {"malloc", "void*", "size_t size", kAsPayload},
    {"free", "int", "void* pointer", kForEffect},
    {"realloc", "void*", "void* pointer, size_t size", kAsPayload},
    {"calloc", "void*", "size_t count, size_t size", kAsPayload},
    {"aligned", "void*", "size_t alignment, size_t size", kAsPayload},
    {"usable_size", "size_t", "void* pointer", kAsBytes},
    {"collect", "void", "void* const* roots, size_t count", kForEffect},
    {"self_check", "int", "void", kAsStatus},
    {"view", "int", "void", kAsStatus},
    {"heap_bytes", "size_t", "void", kAsBytes},
    {"free_bytes", "size_t", "void", kAsBytes},
    {"largest_free", "size_t", "void", kAsBytes},
}};

constexpr std::string_view kFreshArena = R"(  static void* heapvet_arena;
  if (heapvet_arena) heapvet_os_give_back(heapvet_arena);
  void* arena = heapvet_arena = heapvet_os_borrow(length);
  if (!arena) return 1;
)";

constexpr std::string_view kStopWatching = R"(#ifdef __clang__
#pragma clang attribute push(__attribute__((no_sanitize("kernel-address", "coverage", "array-bounds"))), apply_to = function)
#endif
)";
constexpr std::string_view kWatchAgain = "#ifdef __clang__\n#pragma clang attribute pop\n#endif\n";

/// So that the compiler blames a mistake in the adapter on the lab file's line.
std::string line_of(const LabValue& value) {
  std::string name = value.file.filename().string();
  std::erase_if(name, [](char mark) { return mark == '"' || mark == '\\' || mark == '\n'; });
  return fmt::format("#line {} \"{}\"\n", std::max(value.line, 1U), name);
}

std::string function_source(const AdapterFunction& function, const LabValue& value) {
  const std::vector<Token> tokens = tokenize(value.text());
  if (tokens.empty()) return "";
  const bool statements =
      is_among(tokens.back(), {";", "}"}) || tokens.back().kind == Token::Kind::Directive;
  const bool wants_arena = function.key == "init" && outline_of(tokens).used.contains("arena");
  return fmt::format(
      "{} heapvet_{}({}) {{\n{}{}  {}\n{}}}\n", function.result, function.key, function.parameters,
      wants_arena ? kFreshArena : "", line_of(value),
      statements ? value.text() : fmt::format(fmt::runtime(function.expression), value.text()),
      function.result == "void" ? "" : "  return 0;\n");
}

/// Whether the expression is made of const variables with values, macros and types alone.
bool reads_const_variables(const std::vector<Token>& expression, const Outline& outline) {
  bool any = false;
  for (const Token& token : expression) {
    if (token.kind != Token::Kind::Word || is_plain_type_word(token) || token.is("sizeof"))
      continue;
    const Definition* definition = outline.find(token.text);
    if (outline.macros.contains(token.text) || (definition && definition->is_type)) continue;
    if (!definition || definition->is_function || !definition->type.contains("const")) return false;
    any = true;
  }
  return any;
}

/// Gives -1, which no lab accepts, where the expression is not a constant.
std::string constants_source(const Settings& settings, const Outline& outline,
                             const Words& compiled) {
  std::string source;
  const std::vector<std::string> expressions = constant_expressions(settings);
  for (std::size_t index = 0; index < expressions.size(); ++index) {
    const std::vector<Token> tokens = tokenize(expressions[index]);
    if (names_a_header(expressions[index])) continue;
    const bool known = std::ranges::all_of(tokens, [&](const Token& token) {
      return token.kind != Token::Kind::Word || is_plain_type_word(token) || token.is("sizeof") ||
             compiled.contains(token.text);
    });
    if (!known) continue;
    // Unoptimised, GCC folds a const variable in an initialiser but denies that it is constant.
    const std::string test = reads_const_variables(tokens, outline)
                                 ? "1"
                                 : fmt::format("__builtin_constant_p({})", expressions[index]);
    source += fmt::format(
        "#ifdef __cplusplus\nextern \"C\"\n#endif\nconst long long {} = {} ? (long long)({}) : "
        "-1;\n",
        constant_symbol(index), test, expressions[index]);
  }
  return source;
}

/// A student's `#define size 8` must not rewrite the adapter's variables. Macros in capitals, and
/// those that the adapter calls, are the ones that it means to use.
std::string shield_from_macros(const std::string& text, const Words& macros) {
  Words variables;
  Words called = {"bool", "true", "false"};
  const std::vector<Token> tokens = tokenize(text);
  for (std::size_t index = 0; index + 1 < tokens.size(); ++index) {
    const std::string_view name = tokens[index].text;
    const bool lower = name.find_first_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ") == std::string_view::npos;
    if (lower && macros.contains(name))
      (tokens[index + 1].is("(") ? called : variables).emplace(name);
  }
  std::string source = "#undef no_sanitize\n";
  for (const std::string& name : variables) {
    if (!called.contains(name)) source += fmt::format("#undef {}\n", name);
  }
  return source;
}

}  // namespace

bool gives_arena(std::string_view adapter) {
  return adapter.find(kFreshArena) != std::string_view::npos;
}

std::string constant_symbol(std::size_t index) { return fmt::format("heapvet_constant_{}", index); }

std::vector<std::string> feature_macros(std::string_view text, const SourceFacts& facts) {
  std::set<std::string> macros;
  for (auto at = text.find("HEAPVET_"); at != std::string_view::npos;
       at = text.find("HEAPVET_", at + 1)) {
    const std::string macro(tokenize(text.substr(at, text.find('\n', at) - at)).front().text);
    const std::string name = macro.substr(macro.find('_', macro.find('_') + 1) + 1);
    const Definition* definition = facts.outline.find(name);
    if (const auto scope = name.find("__"); definition == nullptr && scope != std::string::npos) {
      definition = facts.outline.find(std::string(name).replace(scope, 2, "::"));
    }
    if ((macro.starts_with("HEAPVET_HAS_") && definition != nullptr) ||
        (macro.starts_with("HEAPVET_DOES_") && definition != nullptr && !definition->stub) ||
        (macro.starts_with("HEAPVET_USES_") && facts.outline.used.contains(name))) {
      macros.insert(macro);
    }
  }
  return {macros.begin(), macros.end()};
}

std::string adapter_source(const Settings& settings, const SourceFacts& facts,
                           const Words& compiled, BuildTree& tree) {
  const LabValue adapter = settings.table("adapter");
  std::string body;
  if (const LabValue* state = adapter.find("state")) body += line_of(*state) + state->text() + "\n";
  if (const LabValue* files = adapter.find("file")) {
    for (const LabValue& file : files->items()) {
      body +=
          fmt::format("#include \"{}\"\n", tree.add_lab_file(named_file(file)).filename().string());
    }
  }
  for (const AdapterFunction& function : kAdapterFunctions) {
    if (const LabValue* value = adapter.find(function.key))
      body += function_source(function, *value);
  }

  std::string all_text = body + tree.lab_text();
  for (const char* header : {"labs/abi.h", "labs/view.h"}) {
    all_text += read_file(share_dir() / header, 1U << 20U);
  }
  std::string source = "/* Follows the submission's main file, and joins it to labs/abi.h. */\n" +
                       constants_source(settings, facts.outline, compiled) +
                       shield_from_macros(all_text, facts.outline.macros);
  for (const std::string& macro : feature_macros(all_text, facts)) {
    source += fmt::format("#define {} 1\n", macro);
  }
  return fmt::format("{}#include \"labs/abi.h\"\n{}{}{}", source, kStopWatching, body, kWatchAgain);
}

}  // namespace heapvet
