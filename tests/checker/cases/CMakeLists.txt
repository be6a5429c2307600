heapvet_test(cases LINK nlohmann_json::nlohmann_json DEPENDS heapvet)
