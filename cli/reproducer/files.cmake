# The kit is C source that goes beside each reproducer. It is compiled here only to be checked.
file(GLOB kit_files CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/kit/*)
foreach(kit_file IN LISTS kit_files)
  get_filename_component(kit_name ${kit_file} NAME)
  configure_file(${kit_file} ${HEAPVET_SHARE_DIR}/reproducer/${kit_name} COPYONLY)
endforeach()
add_library(heapvet_reproducer_kit OBJECT ${kit_files})
heapvet_settings(heapvet_reproducer_kit -O0)
set_target_properties(heapvet_reproducer_kit PROPERTIES UNITY_BUILD OFF)
