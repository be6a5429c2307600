set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/build/toolchain.cpp PROPERTIES
                            COMPILE_DEFINITIONS "HEAPVET_CLANG=\"${CMAKE_C_COMPILER}\"")
target_link_libraries(heapvet_cli PUBLIC heapvet_variants)
add_dependencies(heapvet heapvet_labs)
