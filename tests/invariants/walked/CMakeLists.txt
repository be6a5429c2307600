heapvet_test(walked LINK heapvet_invariants heapvet_samples nlohmann_json::nlohmann_json
             DEPENDS heapvet)
