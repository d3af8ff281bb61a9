stokes_layer(mesh USES base)

find_path(METIS_INCLUDE_DIR metis.h REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
target_include_directories(stokes_mesh SYSTEM PRIVATE ${METIS_INCLUDE_DIR})
target_link_libraries(stokes_mesh PRIVATE ${METIS_LIBRARY})
