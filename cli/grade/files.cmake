find_library(YAML_LIBRARY yaml REQUIRED)
target_link_libraries(heapvet_cli PUBLIC ${YAML_LIBRARY})

configure_file(${CMAKE_CURRENT_LIST_DIR}/slurm-grade ${HEAPVET_SHARE_DIR}/slurm-grade COPYONLY)
