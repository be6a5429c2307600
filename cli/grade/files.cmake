target_link_libraries(heapvet_cli PUBLIC heapvet_yaml)

configure_file(${CMAKE_CURRENT_LIST_DIR}/slurm-grade ${HEAPVET_SHARE_DIR}/slurm-grade COPYONLY)
