# cmake -DSOURCE=<checkout> -DCOPY=<folder> -P plant.cmake
# Copies allocators/ with every bug of bugs/ planted in it, each behind a run-time switch.

file(GLOB_RECURSE headers RELATIVE ${SOURCE} ${SOURCE}/allocators/*.hpp)
foreach(header IN LISTS headers)
  file(READ ${SOURCE}/${header} text)
  file(WRITE ${COPY}/${header} "${text}")
endforeach()
set(count 0)
set(table "")

# plant(NAME "VARIANT..." RULE FILE FIND REPLACEMENT): FIND occurs once in allocators/FILE. In the
# replacement, PLANTED is true when this bug is chosen, and ORIGINAL stands for FIND. RULE is what
# both engines must report on those variants, or `any`.
function(plant name variants rule file find replacement)
  file(READ ${COPY}/allocators/${file} text)
  string(FIND "${text}" "${find}" first)
  string(FIND "${text}" "${find}" last REVERSE)
  if(first EQUAL -1 OR NOT first EQUAL last)
    message(SEND_ERROR "To plant ${name}, allocators/${file} must hold this exactly once:\n${find}\n"
                       "Bring tests/planted/copy/bugs/ up to date with it.")
    return()
  endif()
  math(EXPR count "${count} + 1")
  string(REPLACE PLANTED "(heapvet::planted_bug == ${count})" replacement "${replacement}")
  string(REPLACE ORIGINAL "${find}" replacement "${replacement}")
  string(REPLACE "${find}" "${replacement}" text "${text}")
  file(WRITE ${COPY}/allocators/${file} "${text}")
  set(count ${count} PARENT_SCOPE)
  set(table "${table}{\"${name}\", \"${variants}\", \"${rule}\"},\n" PARENT_SCOPE)
endfunction()

file(GLOB families ${CMAKE_CURRENT_LIST_DIR}/bugs/*.cmake)
foreach(family IN LISTS families)
  include(${family})
endforeach()
file(WRITE ${COPY}/planted_bugs.inc "${table}")
