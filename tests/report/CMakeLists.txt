heapvet_test(report LINK heapvet_report heapvet_samples DEPENDS heapvet)
set(kit ${PROJECT_SOURCE_DIR}/report/reproducer/kit)
target_sources(test_report PRIVATE ${kit}/os.c ${kit}/grants.c ${kit}/payloads.c)
set_source_files_properties(${kit}/os.c ${kit}/grants.c ${kit}/payloads.c
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_subdirectory(page)
