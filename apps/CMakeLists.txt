stokes_layer(apps USES problems output solver fem mesh sparse base
             EXCLUDE stokes_solve.c stokes_study.c stokes_manual.c)

pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
target_link_libraries(stokes_apps PRIVATE PkgConfig::JANSSON)
target_compile_definitions(stokes_apps PUBLIC STOKES_VERSION="${PROJECT_VERSION}")

# Makes the program NAME from NAME.c, at the top of the build folder.
function(stokes_program name)
  add_executable(${name} ${name}.c)
  target_link_libraries(${name} PRIVATE stokes_apps)
  target_compile_options(${name} PRIVATE ${STOKES_WARNINGS})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

stokes_program(stokes_solve)
stokes_program(stokes_study)
install(TARGETS stokes_solve stokes_study)

# The man pages and the bash completion come from the option tables.
stokes_program(stokes_manual)
set(solve_page ${PROJECT_BINARY_DIR}/stokes_solve.1)
set(study_page ${PROJECT_BINARY_DIR}/stokes_study.1)
set(completion ${PROJECT_BINARY_DIR}/stokes_solve.bash)
add_custom_command(OUTPUT ${solve_page} ${study_page} ${completion} DEPENDS stokes_manual
                   COMMAND stokes_manual man > ${solve_page}
                   COMMAND stokes_manual study-man > ${study_page}
                   COMMAND stokes_manual bash > ${completion})
add_custom_target(manual ALL DEPENDS ${solve_page} ${study_page} ${completion})
install(FILES ${solve_page} ${study_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${completion} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME stokes_solve)
