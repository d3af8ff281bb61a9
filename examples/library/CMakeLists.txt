# A project of its own, which finds the installed library: cmake -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.20)
project(channel LANGUAGES C)

find_package(Stokes REQUIRED)
add_executable(channel channel.c)
target_link_libraries(channel PRIVATE Stokes::stokes m)

find_package(MPI COMPONENTS C)
if(MPI_FOUND)
  target_compile_definitions(channel PRIVATE WITH_MPI)
  target_link_libraries(channel PRIVATE MPI::MPI_C)
endif()
