# From a folder of source to a verdict.
heapvet_may_include(base invariants allocators harness host
    ORDER notes syntax lab find inspect build run verdict triage explain search measure cost . campaign)
heapvet_library(checker heapvet_host heapvet_variants tomlplusplus::tomlplusplus
    nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
target_compile_definitions(heapvet_checker PUBLIC "HEAPVET_CLANG=\"${CMAKE_C_COMPILER}\"")
heapvet_share(. campaign/slurm-fuzz)
