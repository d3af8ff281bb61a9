# Every layer is instrumented, so this comes before them.
option(STOKES_FUZZ "Build the libFuzzer targets of tests/fuzz, with sanitizers (needs clang)" OFF)
if(STOKES_FUZZ)
  if(NOT CMAKE_C_COMPILER_ID MATCHES Clang)
    message(FATAL_ERROR "STOKES_FUZZ needs libFuzzer: configure a new folder with CC=clang")
  endif()
  set(STOKES_SANITIZE ON)
  add_compile_options(-g -fsanitize=fuzzer-no-link)
endif()
