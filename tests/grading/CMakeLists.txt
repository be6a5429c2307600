heapvet_test(grading LINK nlohmann_json::nlohmann_json heapvet_seccomp DEPENDS heapvet)
