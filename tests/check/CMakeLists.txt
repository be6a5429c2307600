heapvet_test(check LINK nlohmann_json::nlohmann_json DEPENDS heapvet)
