find_package(nlohmann_json REQUIRED)
find_library(SECCOMP_LIBRARY seccomp REQUIRED)
heapvet_test(grade LINK nlohmann_json::nlohmann_json ${SECCOMP_LIBRARY} DEPENDS heapvet)
