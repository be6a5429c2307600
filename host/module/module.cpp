#include "host/module/module.hpp"

#include <dlfcn.h>
#include <link.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "harness/guard/guard.hpp"
#include "harness/os/address_space.hpp"
#include "invariants/contract/ownership_map.hpp"

namespace heapvet {
namespace {

/// A larger array is most likely a heap, of which a trace touches little.
constexpr Bytes kBusyVariables = Bytes{128} << 10U;

void* open_module(const std::string& path) {
  void* const handle = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (handle == nullptr) throw std::runtime_error(dlerror());
  return handle;
}

Extent spanning(Extent left, Extent right) {
  if (left.size == 0) return right;
  const Address start = std::min(left.start, right.start);
  return {start, std::max(left.end(), right.end()) - start};
}

}  // namespace

Module::Module(const std::string& path)
    : handle_(open_module(path)),
      constructors_(symbol<Constructor>("heapvet_constructors_start")),
      constructors_end_(symbol<Constructor>("heapvet_constructors_end")) {
  map_segments();
}

void* Module::find(const char* name) const { return dlsym(handle_, name); }

void Module::map_segments() {
  struct Wanted {
    const link_map* map = nullptr;
    std::span<const ElfW(Phdr)> headers;
  } wanted;
  dlinfo(handle_, RTLD_DI_LINKMAP, static_cast<void*>(&wanted.map));
  dl_iterate_phdr(
      [](dl_phdr_info* info, std::size_t /*size*/, void* data) {
        auto& sought = *static_cast<Wanted*>(data);
        if (std::strcmp(info->dlpi_name, sought.map->l_name) != 0) return 0;
        sought.headers = {info->dlpi_phdr, info->dlpi_phnum};
        return 1;
      },
      &wanted);
  bias_ = wanted.map->l_addr;
  constexpr Bytes kPage = OwnershipMap::kPage;
  for (const ElfW(Phdr) & header : wanted.headers) {
    if (header.p_type != PT_LOAD) continue;
    const Address start = static_cast<std::uintptr_t>(bias_ + header.p_vaddr);
    if ((header.p_flags & PF_X) != 0) code_ = spanning(code_, {start, header.p_memsz});
    if ((header.p_flags & PF_W) == 0) continue;
    const auto* const bytes = pointer_to<const std::uint8_t>(start);
    segments_.push_back(
        {start, {bytes, bytes + header.p_filesz}, header.p_memsz - header.p_filesz});
    const Address first_page = start / kPage * kPage;
    const Bytes size = (start + header.p_memsz - first_page + kPage - 1) / kPage * kPage;
    variables_ = spanning(variables_, {first_page, size});
  }
}

void Module::restart() const {
  for (const Segment& segment : segments_) {
    std::memcpy(pointer_to(segment.start), segment.initial.data(), segment.initial.size());
    const Extent zeroed = {segment.start + segment.initial.size(), segment.zeroed};
    const Bytes cost =
        AddressSpace::scrub(zeroed, 0, {zeroed.start, std::min(zeroed.size, kBusyVariables)});
    default_run.meter.charge_bytes(cost + segment.initial.size());
  }
  for (const Constructor* constructor = constructors_; constructor != constructors_end_;
       ++constructor) {
    (*constructor)();
  }
}

}  // namespace heapvet
