cmake_minimum_required(VERSION 3.20)
project(stokes_solve VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Stokes flow with monolithic algebraic multigrid")

option(STOKES_MPI "Run on several ranks when MPI is found" ON)
option(STOKES_X86_KERNELS "Add AVX2 and AVX-512 kernels, chosen at run time" ON)
option(STOKES_STRICT "Treat compiler warnings as errors" OFF)
option(STOKES_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(STOKES_TESTS "Build the tests when cmocka is found" ON)

include(GNUInstallDirs)
include(cmake/Fuzz.cmake)
include(cmake/Compiler.cmake)
include(cmake/Layers.cmake)

find_package(PkgConfig REQUIRED)
foreach(layer base sparse mesh fem solver problems output apps)
  add_subdirectory(${layer})
endforeach()
add_subdirectory(solver/library)
add_subdirectory(python)

include(cmake/Package.cmake)

if(STOKES_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
