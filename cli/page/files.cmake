file(GLOB page_assets CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/assets/*
     ${CMAKE_CURRENT_LIST_DIR}/script/*.js)
foreach(asset IN LISTS page_assets)
  get_filename_component(asset_name ${asset} NAME)
  configure_file(${asset} ${HEAPVET_SHARE_DIR}/page/${asset_name} COPYONLY)
endforeach()
