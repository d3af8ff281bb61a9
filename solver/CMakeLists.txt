stokes_layer(solver USES sparse base)

pkg_check_modules(LAPACK REQUIRED IMPORTED_TARGET lapacke openblas)
target_link_libraries(stokes_solver PUBLIC PkgConfig::LAPACK)
