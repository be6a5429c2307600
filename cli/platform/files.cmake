foreach(script setup.sh run_autograder)
  configure_file(${CMAKE_CURRENT_LIST_DIR}/gradescope/${script}
                 ${HEAPVET_SHARE_DIR}/gradescope/${script} COPYONLY)
endforeach()
