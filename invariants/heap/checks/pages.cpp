// Pages of equal objects, and the lists of such pages.

#include "invariants/heap/checks/checks.hpp"

namespace heapvet {
namespace {

Judgement check_page_header(const Survey& survey, const Survey::Region& region) {
  const PageHeader& header = *region.view->page;
  const Extent bytes = region.blocks.empty() ? Extent{} : region.blocks.front().extent;
  Bytes free_objects = 0;
  for (const BlockView& block : region.blocks) {
    if (block.state == BlockState::Fence) continue;
    const Bytes size = block.extent.size;
    if (header.object_size == 0 ||
        (block.untouched ? size % header.object_size != 0 : size != header.object_size)) {
      return broken(heap_rule::kPageHeader, bytes,
                    "a page for objects of {} bytes holds one of {}, at {}", header.object_size,
                    size, survey.place_of(block));
    }
    if (block.is_free()) free_objects += size / header.object_size;
  }
  if (free_objects == header.free_objects) return std::nullopt;
  return broken(heap_rule::kPageHeader, bytes,
                "the header at {} counts {} free objects of {} bytes, but its page has {}",
                survey.view().place_of(region.view->extent.start), header.free_objects,
                header.object_size, free_objects);
}

/// Why the page should not be on this list; empty if it should.
std::string_view page_misfit(const Survey::Region* region, Address member, const ListView& list) {
  if (region == nullptr || region->view->extent.start != member || !region->view->page) {
    return "no page starts";
  }
  const PageHeader& header = *region->view->page;
  if (header.object_size < list.smallest || header.object_size > list.largest) {
    return "the page is of another class";
  }
  if (list.kind == ListKind::FullPages) return header.free_objects == 0 ? "" : "the page has room";
  return header.free_objects == 0 ? "the page is full" : "";
}

}  // namespace

Judgement check_pages(Survey& survey) {
  const HeapView& view = survey.view();
  const auto regions = survey.regions();
  for (const Survey::Region& region : regions) {
    if (!region.view->page) continue;
    if (auto violation = check_page_header(survey, region)) return violation;
  }

  std::vector<char>& listed = survey.fresh_flags(regions.size());
  bool lists_pages = false;
  for (const ListView& list : view.lists) {
    if (list.kind == ListKind::FreeBlocks) continue;
    lists_pages = true;
    for (const Address member : list.members) {
      const Survey::Region* region = survey.region_around(member);
      std::string_view misfit = page_misfit(region, member, list);
      if (misfit.empty() && listed[static_cast<std::size_t>(region - regions.data())]++ != 0) {
        misfit = "the page is already listed";
      }
      if (misfit.empty()) continue;
      return broken(heap_rule::kPageList, {}, "list '{}' leads to {}, where {}", list.name,
                    view.place_of(member), misfit);
    }
    if (auto violation = check_back_links(view, list, heap_rule::kPageList)) return violation;
  }

  for (std::size_t index = 0; lists_pages && index < regions.size(); ++index) {
    if (!regions[index].view->page || listed[index] != 0) continue;
    return broken(heap_rule::kPageList, {}, "the page at {} is on no list",
                  view.place_of(regions[index].view->extent.start));
  }
  return std::nullopt;
}

}  // namespace heapvet
