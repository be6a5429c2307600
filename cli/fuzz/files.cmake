configure_file(${CMAKE_CURRENT_LIST_DIR}/slurm-fuzz ${HEAPVET_SHARE_DIR}/slurm-fuzz COPYONLY)
