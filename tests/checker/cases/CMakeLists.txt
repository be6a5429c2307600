heapvet_test(cases LINK heapvet_samples nlohmann_json::nlohmann_json DEPENDS heapvet)
