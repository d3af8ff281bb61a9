# Each test_NAME.py is one unittest module, run by ctest as e2e_NAME.
set(STOKES_TEST_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python that has the readers the tests use")

set(environment STOKES_BUILD=${PROJECT_BINARY_DIR} PYTHONDONTWRITEBYTECODE=1)
if(STOKES_HAVE_MPI)
  list(APPEND environment STOKES_HAVE_MPI=1)
else()
  list(APPEND environment STOKES_HAVE_MPI=0)
endif()

file(GLOB modules CONFIGURE_DEPENDS test_*.py)
foreach(module ${modules})
  get_filename_component(name ${module} NAME_WE)
  string(REGEX REPLACE "^test_" "e2e_" test ${name})
  add_test(NAME ${test} COMMAND ${STOKES_TEST_PYTHON} -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${test} PROPERTIES LABELS e2e ENVIRONMENT "${environment}" TIMEOUT 600)
endforeach()
