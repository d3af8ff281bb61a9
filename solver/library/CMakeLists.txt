# libstokes is made of the same objects as the programs' solver. Its number rises only if a program
# that was linked against an older one would break.
set(abi 1)
add_library(stokes SHARED calls.c)
target_compile_options(stokes PRIVATE ${STOKES_WARNINGS})
target_link_libraries(stokes PRIVATE stokes_solver)
target_include_directories(stokes INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(stokes PROPERTIES VERSION ${abi}.0.0 SOVERSION ${abi} PUBLIC_HEADER stokes.h
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Hidden symbols cost nothing in a shared library, and what it never calls is left out of it.
foreach(layer base sparse solver)
  set_target_properties(stokes_${layer} PROPERTIES POSITION_INDEPENDENT_CODE ON
                        C_VISIBILITY_PRESET hidden)
  target_compile_options(stokes_${layer} PRIVATE -ffunction-sections)
endforeach()
target_link_options(stokes PRIVATE LINKER:--gc-sections
                    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

# Every installed file finds the others by a relative path, so the prefix can be chosen or moved later.
include(CMakePackageConfigHelpers)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Stokes)
install(TARGETS stokes EXPORT Stokes PUBLIC_HEADER DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT Stokes NAMESPACE Stokes:: FILE StokesConfig.cmake DESTINATION ${config_folder})
write_basic_package_version_file(StokesConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/StokesConfigVersion.cmake DESTINATION ${config_folder})

file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(stokes.pc.in stokes.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/stokes.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
