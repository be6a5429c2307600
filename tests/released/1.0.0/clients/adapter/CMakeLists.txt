add_library(slot_count INTERFACE)
target_compile_definitions(slot_count INTERFACE SLOT_COUNT=8)

heapvet_add_allocator(slots SOURCES slots.cpp LINK slot_count CORPUS stored)
target_compile_definitions(slots_subject PRIVATE SLOT_BYTES=64)

# Each of these stops the configuration unless the function made a test of that name.
set_tests_properties(slots_fuzz slots_corpus slots_properties PROPERTIES TIMEOUT 300)
