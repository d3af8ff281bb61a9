stokes_layer(base)

find_package(OpenMP REQUIRED COMPONENTS C)
target_link_libraries(stokes_base PUBLIC OpenMP::OpenMP_C m)

if(STOKES_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(STOKES_MPI AND MPI_C_FOUND)
  target_link_libraries(stokes_base PRIVATE MPI::MPI_C)
  target_compile_definitions(stokes_base PRIVATE STOKES_HAVE_MPI)
  set(STOKES_HAVE_MPI ON PARENT_SCOPE)
endif()
