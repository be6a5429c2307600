#include "checker/measure/contender.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include "allocators/subjects/registry.hpp"
#include "base/error.hpp"
#include "base/lists.hpp"

namespace heapvet {
namespace {

/// Looked for by hand: jemalloc cannot be loaded once a program has started.
fs::path installed_library(const std::string& name) {
  const char* wanted = std::getenv("LD_LIBRARY_PATH");
  std::string path = wanted != nullptr ? wanted : "";
  Dl_info libc = {};
  if (dladdr(dlsym(RTLD_DEFAULT, "gnu_get_libc_version"), &libc) != 0) {
    path += ':' + fs::path(libc.dli_fname).parent_path().string();
  }
  for (const std::string& folder : split(path + ":/usr/local/lib:/usr/lib", ':')) {
    for (const char* version : {".3", ".2", ""}) {
      const fs::path file = fs::path(folder) / fmt::format("lib{}.so{}", name, version);
      std::error_code error;
      if (file.is_absolute() && fs::is_regular_file(file, error)) return file;
    }
  }
  return {};
}

Contender library_contender(const std::string& name) {
  Contender contender{.name = name, .native = library_choice(name)};
  if (name == "system") return contender;
  contender.preloaded = installed_library(name);
  if (contender.preloaded.empty()) {
    throw UserError("{} is not installed (on Debian, its package is {})", name,
                    name == "mimalloc" ? "libmimalloc-dev" : "libjemalloc2");
  }
  return contender;
}

}  // namespace

std::vector<std::string> library_names() {
  std::vector<std::string> names = {"system"};
  for (const char* name : {"mimalloc", "jemalloc"}) {
    if (!installed_library(name).empty()) names.emplace_back(name);
  }
  return names;
}

Contender contender_of(const Part& part, std::string name) {
  const Build build = part.build_optimised ? part.build_optimised() : part.build;
  const Specification& specification = build.specification;
  NativeChoice native{.variant = build.variant,
                      .module = build.module.string(),
                      .operations = specification.operations,
                      .alignment = specification.alignment,
                      .widest_request = specification.widest_request,
                      .fixed_arena = specification.fixed_arena,
                      .break_start = specification.os.break_start};
  // A variant's setups are shrunk for the fuzzer; its own defaults are what is measured.
  if (build.variant.empty() && !specification.setups.empty())
    native.setup = specification.setups[0];
  return {.name = std::move(name),
          .native = native,
          .watched = part.build,
          .assumes_32_bits = part.assumes_32_bits || part.build.i386};
}

std::vector<Contender> contenders_for(const std::string& subject, const std::string& lab) {
  if (subject == "glibc") return {library_contender("system")};
  if (subject == "system" || subject == "mimalloc" || subject == "jemalloc") {
    return {library_contender(subject)};
  }
  const bool is_variant = variant_named(subject) != nullptr;
  const auto prepared = std::make_shared<const Prepared>(prepare(subject, is_variant ? "" : lab));
  std::vector<Contender> contenders;
  for (const Part& part : prepared->parts) {
    const bool alone = prepared->parts.size() == 1;
    contenders.push_back(
        contender_of(part, alone ? subject : fmt::format("{} ({})", subject, part.name)));
    contenders.back().prepared = prepared;
  }
  return contenders;
}

}  // namespace heapvet
