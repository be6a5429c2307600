add_library(heapvet_test_support STATIC main.cpp command.cpp)
heapvet_settings(heapvet_test_support -O0)
set_target_properties(heapvet_test_support PROPERTIES UNITY_BUILD OFF)
target_compile_definitions(heapvet_test_support PUBLIC BOOST_TEST_DYN_LINK)
set_source_files_properties(command.cpp PROPERTIES COMPILE_DEFINITIONS
    "HEAPVET_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";HEAPVET_BUILD_DIR=\"${PROJECT_BINARY_DIR}\"")
target_link_libraries(heapvet_test_support PUBLIC Boost::unit_test_framework)
