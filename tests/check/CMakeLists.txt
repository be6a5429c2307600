find_package(nlohmann_json REQUIRED)
heapvet_test(check LINK nlohmann_json::nlohmann_json DEPENDS heapvet)
