#include "checker/lab/value.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/lists.hpp"
#include "base/text/decode.hpp"

namespace heapvet {
namespace {

constexpr std::uintmax_t kLargestLabFile = std::uintmax_t{1} << 20U;

LabValue from_toml(const toml::node& node, const std::string& key, const fs::path& file) {
  LabValue value{.key = key, .file = file, .line = node.source().begin.line};
  if (const auto* table = node.as_table()) {
    std::vector<std::pair<const toml::key*, const toml::node*>> written;
    for (const auto& [name, child] : *table) written.emplace_back(&name, &child);
    std::ranges::sort(written, {}, [](const auto& entry) {
      const auto [line, column] = entry.first->source().begin;
      return std::pair(line, column);
    });
    for (const auto& [name, child] : written) {
      LabValue entry = from_toml(*child, lower_case(name->str()), file);
      if (value.find(entry.key) != nullptr) entry.refuse(entry.key + " is given twice");
      value.children.push_back(std::move(entry));
    }
  } else if (const auto* array = node.as_array()) {
    value.kind = LabValue::Kind::List;
    for (const auto& item : *array) value.children.push_back(from_toml(item, key, file));
  } else if (const auto* text = node.as_string()) {
    value.kind = LabValue::Kind::Text;
    value.characters = text->get();
  } else if (const auto* integer = node.as_integer()) {
    value.kind = LabValue::Kind::Integer;
    value.whole = integer->get();
  } else if (const auto* real = node.as_floating_point()) {
    value.kind = LabValue::Kind::Real;
    value.fraction = real->get();
  } else if (const auto* flag = node.as_boolean()) {
    value.kind = LabValue::Kind::Flag;
    value.whole = flag->get() ? 1 : 0;
  } else {
    value.refuse(key + " is a date or a time, which no key takes");
  }
  return value;
}

/// TOML knows only `true` and `false`. Mends a `True` or `FALSE` where the parser stopped.
bool mend_flag_case(std::string& text, const toml::parse_error& error) {
  std::size_t start = 0;
  for (unsigned line = 1; line < error.source().begin.line; ++line) {
    start = text.find('\n', start) + 1;
  }
  const std::string lower = lower_case(text.substr(start, text.find('\n', start) - start));
  for (std::size_t at = lower.find('='); at != std::string::npos; at = lower.find('=', at + 1)) {
    const std::size_t word = std::min(lower.find_first_not_of(" \t", at + 1), lower.size());
    for (const std::string_view flag : {"true", "false"}) {
      if (lower.compare(word, flag.size(), flag) != 0) continue;
      if (text.compare(start + word, flag.size(), flag) == 0) continue;
      text.replace(start + word, flag.size(), flag);
      return true;
    }
  }
  return false;
}

/// The parser recurses once for each part of a dotted key, and has no limit of its own.
void refuse_deep_keys(const std::string& text, const fs::path& file) {
  constexpr std::ptrdiff_t kMostDots = 500;
  unsigned number = 0;
  for (const std::string& line : split(text, '\n')) {
    ++number;
    if (std::ranges::count(line, '.') > kMostDots)
      throw UserError("{}:{}: this line has more than {} dots", file.string(), number, kMostDots);
  }
}

void require_kind(const LabValue& value, LabValue::Kind kind, std::string_view description) {
  if (value.kind != kind) value.refuse(fmt::format("{} must be {}", value.key, description));
}

}  // namespace

const std::string& LabValue::text() const {
  require_kind(*this, Kind::Text, "a string");
  return characters;
}

std::string LabValue::keyword() const { return lower_case(text()); }

std::int64_t LabValue::integer() const {
  require_kind(*this, Kind::Integer, "an integer");
  return whole;
}

double LabValue::number() const {
  if (kind == Kind::Integer) return static_cast<double>(whole);
  require_kind(*this, Kind::Real, "a number");
  return fraction;
}

bool LabValue::flag() const {
  require_kind(*this, Kind::Flag, "true or false");
  return whole != 0;
}

const std::vector<LabValue>& LabValue::entries() const {
  require_kind(*this, Kind::Table, "a table");
  return children;
}

std::vector<LabValue> LabValue::items() const {
  return kind == Kind::List ? children : std::vector{*this};
}

std::vector<std::string> LabValue::texts() const {
  std::vector<std::string> all;
  for (const LabValue& item : items()) all.push_back(item.text());
  return all;
}

bool LabValue::is(std::string_view name) const {
  return std::equal(key.begin(), key.end(), name.begin(), name.end(), [](char left, char right) {
    return (left == '-' ? '_' : left) == (right == '-' ? '_' : right);
  });
}

const LabValue* LabValue::find(std::string_view name) const {
  const auto found = std::ranges::find_if(entries(), [&](auto& entry) { return entry.is(name); });
  return found != children.end() ? &*found : nullptr;
}

std::vector<LabValue> LabValue::listed(std::string_view name) const {
  return find(name) != nullptr ? find(name)->items() : std::vector<LabValue>{};
}

void LabValue::allow_only(std::initializer_list<std::string_view> names) const {
  for (const LabValue& entry : entries()) {
    if (std::ranges::any_of(names, [&](auto name) { return entry.is(name); })) continue;
    std::string known;
    for (const std::string_view name : names) append_listed(known, name);
    entry.refuse(fmt::format("unknown key {}{}; the keys are {}", entry.key,
                             key.empty() ? "" : " in [" + key + "]", known));
  }
}

void LabValue::merge(const LabValue& newer) {
  if (kind != Kind::Table || newer.kind != Kind::Table) {
    *this = newer;
    return;
  }
  for (const LabValue& entry : newer.children) {
    const auto old =
        std::ranges::find_if(children, [&](const LabValue& child) { return child.is(entry.key); });
    if (old == children.end()) {
      children.push_back(entry);
    } else {
      old->merge(entry);
    }
  }
}

void LabValue::refuse(const std::string& problem) const {
  throw UserError("{}:{}: {}", file.string(), std::max(line, 1U), problem);
}

LabValue read_toml(const fs::path& file) {
  const std::string bytes = read_file(file, kLargestLabFile);
  if (looks_binary(bytes)) throw UserError(file.string() + ": a binary file, not TOML");
  std::string text = decode_text(bytes);
  refuse_deep_keys(text, file);
  while (true) {
    try {
      return from_toml(toml::parse(text), "", file);
    } catch (const toml::parse_error& error) {
      if (mend_flag_case(text, error)) continue;
      throw UserError("{}:{}: {}", file.string(), error.source().begin.line, error.description());
    }
  }
}

}  // namespace heapvet
