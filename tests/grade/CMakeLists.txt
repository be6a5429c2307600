heapvet_test(grade LINK nlohmann_json::nlohmann_json heapvet_seccomp DEPENDS heapvet)
