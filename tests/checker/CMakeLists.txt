heapvet_test(checker LINK heapvet_checker nlohmann_json::nlohmann_json DEPENDS heapvet)
add_subdirectory(blame)
add_subdirectory(cases)
add_subdirectory(verdict)
