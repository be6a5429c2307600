# The library as other projects see it, the installation, and the Debian package.

add_library(heapvet_adapter INTERFACE)
target_include_directories(heapvet_adapter INTERFACE
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(heapvet_adapter INTERFACE heapvet_harness)

set(with_properties FALSE)
set(libraries invariants harness rig instrumented fuzz_engine fuzz_target adapter)
if(TARGET heapvet_properties)
  set(with_properties TRUE)
  list(APPEND libraries properties)
endif()

# FetchContent and find_package give the same names.
set(exported "")
foreach(library IN LISTS libraries)
  add_library(heapvet::${library} ALIAS heapvet_${library})
  set_target_properties(heapvet_${library} PROPERTIES EXPORT_NAME ${library})
  list(APPEND exported heapvet_${library})
endforeach()
if(HEAPVET_BUILD_COMMAND)
  add_executable(heapvet::heapvet ALIAS heapvet)
  list(APPEND exported heapvet)
endif()
include(add_allocator.cmake)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

# All that `cmake --install` copies, without the tests.
add_custom_target(installable)
add_dependencies(installable ${exported})

# The folders' names are fixed: the command finds its files from where it is.
install(TARGETS ${exported} EXPORT heapvetTargets RUNTIME DESTINATION bin
        ARCHIVE DESTINATION lib/heapvet INCLUDES DESTINATION include/heapvet)
install(DIRECTORY include/ ../invariants ../harness DESTINATION include/heapvet
        FILES_MATCHING PATTERN *.hpp)
install(FILES ../fuzz/description.hpp ../fuzz/rig.hpp DESTINATION include/heapvet/fuzz)
install(DIRECTORY ../docs ../examples DESTINATION share/doc/heapvet PATTERN build EXCLUDE)
install(FILES ../README.md ../CONTRIBUTING.md DESTINATION share/doc/heapvet OPTIONAL)
if(HEAPVET_BUILD_COMMAND)
  # Whichever of the two was built, an installation finds its files.
  add_dependencies(command ${exported})
  add_dependencies(installable command)
  install(DIRECTORY ${HEAPVET_LIBEXEC_DIR} DESTINATION libexec USE_SOURCE_PERMISSIONS)
  install(DIRECTORY ${HEAPVET_SHARE_DIR} DESTINATION share USE_SOURCE_PERMISSIONS)
endif()

include(CMakePackageConfigHelpers)
configure_file(heapvetConfig.cmake.in heapvetConfig.cmake @ONLY)
write_basic_package_version_file(heapvetConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT heapvetTargets NAMESPACE heapvet:: DESTINATION lib/cmake/heapvet)
install(FILES add_allocator.cmake ${CMAKE_CURRENT_BINARY_DIR}/heapvetConfig.cmake
        ${CMAKE_CURRENT_BINARY_DIR}/heapvetConfigVersion.cmake DESTINATION lib/cmake/heapvet)

include(debian.cmake)
