heapvet_test(released LINK nlohmann_json::nlohmann_json DEPENDS heapvet installable)

# The clients are built as this build is, so that they can link its libraries.
set(toolchain ${CMAKE_CURRENT_BINARY_DIR}/toolchain.cmake)
file(WRITE ${toolchain} "")
foreach(setting MAKE_PROGRAM C_COMPILER CXX_COMPILER C_FLAGS CXX_FLAGS EXE_LINKER_FLAGS
        PREFIX_PATH)
  file(APPEND ${toolchain} "set(CMAKE_${setting} [==[${CMAKE_${setting}}]==] CACHE INTERNAL \"\")\n")
endforeach()

target_compile_definitions(test_released PRIVATE
    RELEASES_DIR="${CMAKE_CURRENT_SOURCE_DIR}" CLIENT_TOOLCHAIN="${toolchain}"
    CLIENT_GENERATOR="${CMAKE_GENERATOR}" CMAKE_PROGRAM="${CMAKE_COMMAND}"
    CTEST_PROGRAM="${CMAKE_CTEST_COMMAND}")
