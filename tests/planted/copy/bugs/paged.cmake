# The big bag of pages.

plant(empty-page-kept "bibop" any paged/bibop.hpp
      [[if (page->is_empty()) unmap]] [[if (page->is_empty() && !(PLANTED && !page->is_large())) unmap]])

plant(full-page-stays-full "bibop" any paged/bibop.hpp
      [[if (page->is_full()) move(page, size_class.full, size_class.with_room);]]
      [[if (!PLANTED || page->is_large()) ORIGINAL]])

plant(largest-class-never-shares-a-page "bibop" needless-growth paged/bibop.hpp
      [[size_class.with_room.empty() &&]]
      [[(size_class.with_room.empty() || (PLANTED && object_size == Page::kLargestSmallObject)) &&]])

plant(aligned-object-freed-in-place "bibop" any paged/page.hpp
      [[before<FreeObject>(payload, offset_in_object(payload))]]
      [[before<FreeObject>(payload, PLANTED ? 0 : offset_in_object(payload))]])
