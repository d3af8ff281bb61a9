# The module finds the library through a link beside it: in the build folder, where
# PYTHONPATH=build/python uses it, and under any prefix.
set(STOKES_INSTALL_PYTHONDIR lib/python3/dist-packages CACHE STRING
    "Where the Python module is installed, relative to the prefix")

file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} stokes/*.py stokes/py.typed)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/stokes)
foreach(file ${files})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${CMAKE_CURRENT_BINARY_DIR}/${file} SYMBOLIC)
endforeach()
get_target_property(abi stokes SOVERSION)
file(CREATE_LINK ../../libstokes.so.${abi} ${CMAKE_CURRENT_BINARY_DIR}/stokes/library SYMBOLIC)

set(package ${STOKES_INSTALL_PYTHONDIR}/stokes)
cmake_path(ABSOLUTE_PATH package BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE full_package)
file(RELATIVE_PATH installed ${full_package} ${CMAKE_INSTALL_FULL_LIBDIR}/libstokes.so.${abi})
file(CREATE_LINK ${installed} ${CMAKE_CURRENT_BINARY_DIR}/library SYMBOLIC)
install(FILES ${files} ${CMAKE_CURRENT_BINARY_DIR}/library DESTINATION ${package})
