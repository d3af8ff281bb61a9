if(STOKES_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(STOKES_MPI AND MPI_C_FOUND)
  stokes_layer(base EXCLUDE transport_none.c)
  target_link_libraries(stokes_base PRIVATE MPI::MPI_C)
  set(STOKES_HAVE_MPI ON PARENT_SCOPE)
else()
  stokes_layer(base EXCLUDE transport_mpi.c)
endif()

find_package(OpenMP REQUIRED COMPONENTS C)
target_link_libraries(stokes_base PUBLIC OpenMP::OpenMP_C m)

# The same kernel source is compiled once for each instruction set.
set_source_files_properties(kernels/generic.c PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)
if(STOKES_X86_KERNELS AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_definitions(stokes_base PRIVATE STOKES_X86_KERNELS)
  set_source_files_properties(kernels/avx2.c PROPERTIES
    COMPILE_OPTIONS "-ffp-contract=fast;-mavx2;-mfma")
  set_source_files_properties(kernels/avx512.c PROPERTIES
    COMPILE_OPTIONS "-ffp-contract=fast;-mfma;-mavx512f;-mavx512vl;-mavx512dq;-mavx512bw")
endif()
