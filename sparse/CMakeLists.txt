stokes_layer(sparse USES base)

# The same kernel source is compiled once for each instruction set.
set_source_files_properties(kernels/generic.c PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)
if(STOKES_X86_KERNELS AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_definitions(stokes_sparse PRIVATE STOKES_X86_KERNELS)
  set_source_files_properties(kernels/avx2.c PROPERTIES
    COMPILE_OPTIONS "-ffp-contract=fast;-mavx2;-mfma")
  set_source_files_properties(kernels/avx512.c PROPERTIES
    COMPILE_OPTIONS "-ffp-contract=fast;-mfma;-mavx512f;-mavx512vl;-mavx512dq;-mavx512bw")
endif()
