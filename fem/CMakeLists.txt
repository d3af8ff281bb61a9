stokes_layer(fem USES mesh sparse base)

pkg_check_modules(LAPACK REQUIRED IMPORTED_TARGET lapacke openblas)
target_link_libraries(stokes_fem PUBLIC PkgConfig::LAPACK)
