#include "checker/lab/settings.hpp"

#include <algorithm>

namespace heapvet {
namespace {

constexpr std::array<std::string_view, 7> kOverridableTables = {
    "adapter", "contract", "os", "triggers", "severities", "operations", "models"};

void read_section(const LabValue& table, Section& section) {
  if (const LabValue* tier = table.find("tier")) section.tier = tier->text();
  if (const LabValue* files = table.find("files")) section.files = files->texts();
  if (table.find("when") != nullptr) section.when.clear();
  for (const LabValue& text : table.listed("when")) section.when.emplace_back(text);
}

std::string section_name(const LabValue& table) {
  const LabValue* name = table.find("name");
  if (name == nullptr) table.refuse("each [[" + table.key + "]] needs a name");
  return name->text();
}

/// A later file replaces an earlier one of the same name.
void add_files(const LabValue& build, std::string_view key, std::vector<fs::path>& files) {
  for (const LabValue& item : build.listed(key)) {
    const fs::path file = named_file(item);
    std::erase_if(files, [&](const fs::path& old) { return old.filename() == file.filename(); });
    files.push_back(file);
  }
}

void add_build_settings(const LabValue& table, BuildSettings& build) {
  table.allow_only({"headers", "fixed_headers", "support", "ignore", "defines", "flags", "i386",
                    "several_files", "optimised"});
  add_files(table, "headers", build.headers);
  add_files(table, "fixed_headers", build.fixed_headers);
  add_files(table, "support", build.support);
  for (const LabValue& name : table.listed("ignore")) build.ignore.push_back(name.keyword());
  for (const LabValue& name : table.listed("defines")) {
    build.flags.push_back("-D" + name.text());
  }
  for (const LabValue& flag : table.listed("flags")) build.flags.push_back(flag.text());
  if (const LabValue* i386_too = table.find("i386")) build.i386 = i386_too->flag();
  if (const LabValue* optimised = table.find("optimised"))
    build.optimisation = optimised->flag() ? "-O2" : "";
  if (const LabValue* several = table.find("several_files")) build.several_files = several->flag();
}

void apply_section(const LabValue& section, Settings& settings) {
  if (const LabValue* build = section.find("build")) add_build_settings(*build, settings.build);
  for (const std::string_view key : kOverridableTables) {
    if (const LabValue* table = section.find(key)) settings.tables.merge({.children = {*table}});
  }
}

void apply_named(const LabValue& layer, std::string_view kind, const std::string& name,
                 Settings& settings) {
  for (const LabValue& section : layer.listed(kind)) {
    if (section_name(section) == name) apply_section(section, settings);
  }
}

void validate_section(const LabValue& table) {
  Section section;
  read_section(table, section);
  Settings settings;
  apply_section(table, settings);
  const LabValue adapter = settings.table("adapter");
  adapter.allow_only({"init", "release", "malloc", "free", "realloc", "calloc", "aligned",
                      "usable_size", "collect", "self_check", "view", "heap_bytes", "free_bytes",
                      "largest_free", "state", "file"});
  for (const LabValue& entry : adapter.entries()) {
    if (!entry.is("file")) entry.text();
  }
  for (const LabValue& file : adapter.listed("file")) named_file(file);
  demands_of(settings, {}, {});
}

}  // namespace

Section whole_lab(const Lab& lab) {
  Section section{.name = lab.name};
  for (const LabValue& layer : lab.layers) read_section(layer, section);
  return section;
}

std::vector<Section> sections_of(const Lab& lab, std::string_view kind) {
  std::vector<Section> sections;
  for (const LabValue& layer : lab.layers) {
    // What a layer adds goes first: the lab that it extends may end in a catch-all.
    std::ptrdiff_t added = 0;
    for (const LabValue& table : layer.listed(kind)) {
      const std::string name = section_name(table);
      auto section =
          std::ranges::find_if(sections, [&](const Section& old) { return old.name == name; });
      if (section == sections.end()) {
        section = sections.insert(sections.begin() + added++, Section{.name = name});
      }
      read_section(table, *section);
    }
  }
  return sections;
}

LabValue Settings::table(std::string_view key) const {
  const LabValue* found = tables.find(key);
  return found != nullptr ? *found : LabValue{};
}

Settings settle(const Lab& lab, const std::string& dialect, const std::string& part,
                const SourceFacts& facts) {
  Settings settings;
  for (const LabValue& layer : lab.layers) {
    apply_section(layer, settings);
    apply_named(layer, "dialect", dialect, settings);
    apply_named(layer, "part", part, settings);
    for (const LabValue& table : layer.listed("case")) {
      Section section;
      read_section(table, section);
      const bool matches = all_hold(section.when, facts);
      if (matches) apply_section(table, settings);
      if (section.tier.empty()) continue;
      (matches ? settings.tiers : settings.tiers_not_attempted).push_back(section.tier);
    }
  }
  return settings;
}

fs::path named_file(const LabValue& value) {
  const fs::path file = fs::absolute(value.file.parent_path() / value.text()).lexically_normal();
  std::error_code error;
  if (!fs::is_regular_file(file, error)) value.refuse(value.text() + ": no such file");
  return file;
}

void validate_layer(const LabValue& layer) {
  layer.allow_only({"version", "name",     "title",      "extends",    "when",
                    "files",   "priority", "build",      "adapter",    "contract",
                    "os",      "triggers", "severities", "operations", "models",
                    "dialect", "part",     "case",       "points",     "cost"});
  if (const LabValue* priority = layer.find("priority")) priority->integer();
  validate_section(layer);
  for (const std::string_view kind : {"dialect", "part", "case"}) {
    for (const LabValue& section : layer.listed(kind)) {
      section.allow_only({"name", "when", "files", "tier", "build", "adapter", "contract", "os",
                          "triggers", "severities", "operations", "models"});
      if (kind != "case") section_name(section);
      validate_section(section);
    }
  }
}

}  // namespace heapvet
