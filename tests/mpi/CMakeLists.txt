add_executable(stokes_solve_short_of_memory EXCLUDE_FROM_ALL short_of_memory.c
               ${PROJECT_SOURCE_DIR}/apps/stokes_solve.c)
target_link_libraries(stokes_solve_short_of_memory PRIVATE stokes_apps)
target_link_options(stokes_solve_short_of_memory PRIVATE LINKER:--wrap=heap_take)
add_dependencies(tests stokes_solve_short_of_memory)

if(NOT STOKES_HAVE_MPI OR NOT MPIEXEC_EXECUTABLE)
  message(STATUS "No MPI launcher: tests on several ranks are left out")
  return()
endif()

# A unit test that starts with world_start (support/world.h) also runs on several ranks.
foreach(source ${unit_tests})
  file(STRINGS ${source} starts_world REGEX "world_start")
  if(NOT starts_world)
    continue()
  endif()
  get_filename_component(name ${source} NAME_WE)
  foreach(ranks 2 3 8)
    add_test(NAME ${name}_on_${ranks}_ranks
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/launch.sh ${ranks} $<TARGET_FILE:${name}>)
    set_tests_properties(${name}_on_${ranks}_ranks PROPERTIES LABELS mpi TIMEOUT 120
                         ENVIRONMENT MPIEXEC=${MPIEXEC_EXECUTABLE})
  endforeach()
endforeach()
