stokes_layer(mesh USES base)
stokes_borrow_header(mesh sparse halo.h)

find_path(METIS_INCLUDE_DIR metis.h REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
target_include_directories(stokes_mesh SYSTEM PRIVATE ${METIS_INCLUDE_DIR})
target_link_libraries(stokes_mesh PRIVATE ${METIS_LIBRARY})

# For gzipped files, and for VTK's XML and its three compressors.
pkg_check_modules(READERS REQUIRED IMPORTED_TARGET expat libdeflate liblz4 liblzma)
target_link_libraries(stokes_mesh PRIVATE PkgConfig::READERS)

# Gmsh takes a tenth of a second to load, so it is not linked but opened, by its SONAME, when needed.
find_path(GMSH_INCLUDE_DIR gmshc.h REQUIRED)
find_library(GMSH_LIBRARY gmsh REQUIRED)
execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${GMSH_LIBRARY} OUTPUT_VARIABLE gmsh_headers)
set(gmsh_name ${GMSH_LIBRARY})
if(GMSH_LIBRARY MATCHES "^/usr/lib" AND gmsh_headers MATCHES "SONAME +([^\n]+)")
  set(gmsh_name ${CMAKE_MATCH_1})
  string(REGEX MATCHALL "NEEDED +[^\n]+" gmsh_needs "${gmsh_headers}")
  string(REGEX REPLACE ";?NEEDED +" " " gmsh_needs "${gmsh_needs}")
endif()
find_package(Threads REQUIRED)
target_include_directories(stokes_mesh SYSTEM PUBLIC ${GMSH_INCLUDE_DIR})
set_source_files_properties(generate/gmsh/library.c PROPERTIES COMPILE_DEFINITIONS
  "GMSH_LIBRARY_NAME=\"${gmsh_name}\";GMSH_DEPENDENCIES=\"${gmsh_needs}\"")
target_link_libraries(stokes_mesh PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
