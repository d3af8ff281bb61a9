pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
if(NOT CMOCKA_FOUND)
  message(STATUS "cmocka not found: tests are not built (scripts/test.sh installs it)")
  return()
endif()

# Tests are left out of the plain build: `cmake --build build --target tests` makes them.
add_custom_target(tests)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC EXCLUDE_FROM_ALL ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC stokes_apps PkgConfig::CMOCKA)

# Each unit/test_NAME.c is one cmocka program.
file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${unit_tests})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_dependencies(tests ${name})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS quick)
endforeach()
foreach(name test_out_of_memory test_library_memory)
  target_link_options(${name} PRIVATE LINKER:--wrap=heap_take,--wrap=heap_give)
endforeach()
set_tests_properties(test_out_of_memory PROPERTIES COST 100) # the longest starts first

add_subdirectory(e2e)
add_subdirectory(mpi)
if(STOKES_FUZZ)
  add_subdirectory(fuzz)
endif()
add_subdirectory(benchmark)
