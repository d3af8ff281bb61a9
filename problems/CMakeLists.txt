stokes_layer(problems USES fem mesh sparse base)

pkg_check_modules(MUPARSER REQUIRED IMPORTED_TARGET muparser)
target_link_libraries(stokes_problems PRIVATE PkgConfig::MUPARSER)
