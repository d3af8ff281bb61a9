# What `cmake --install` adds to the programs, and the Debian package that `cpack -G DEB` makes.
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME stokes-solve)
set(CPACK_PACKAGE_CONTACT "The stokes_solve maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "Meshes or imports a 2D or 3D domain, solves the Stokes equations on it, and\n\
reports each boundary's flux, pressure and force, with results for ParaView.\n\
Its multigrid solver is also a library, libstokes, with a Python module.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, gmsh, paraview, python3-scipy")
if(STOKES_HAVE_MPI)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS openmpi-bin)
endif()

# dpkg-shlibdeps sees neither the plots' font nor Gmsh, which is loaded only when it is needed.
set(CPACK_DEBIAN_PACKAGE_DEPENDS fonts-dejavu-core)
file(REAL_PATH ${GMSH_LIBRARY} gmsh_file)
execute_process(COMMAND dpkg-query --search ${gmsh_file} OUTPUT_VARIABLE gmsh_owner ERROR_QUIET)
if(gmsh_owner MATCHES "^([^:]+):")
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", ${CMAKE_MATCH_1}")
endif()

include(CPack)
