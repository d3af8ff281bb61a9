stokes_layer(fem USES mesh sparse base)

pkg_check_modules(LAPACK REQUIRED IMPORTED_TARGET lapacke openblas)
target_link_libraries(stokes_fem PUBLIC PkgConfig::LAPACK)

if(STOKES_X86_KERNELS AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_definitions(stokes_fem PRIVATE STOKES_X86_KERNELS)
endif()
