stokes_layer(output USES fem mesh sparse base)

pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo fontconfig)
pkg_check_modules(DEFLATE REQUIRED IMPORTED_TARGET libdeflate)
# Debian's plain "hdf5" is whichever flavour was installed last, and may need MPI.
pkg_search_module(HDF5 REQUIRED IMPORTED_TARGET hdf5-serial hdf5)
target_link_libraries(stokes_output PRIVATE
                      PkgConfig::CAIRO PkgConfig::DEFLATE PkgConfig::HDF5)
