if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -fno-math-errno)

if(STOKES_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -fno-omit-frame-pointer)
  add_link_options(${sanitizers})
endif()

# For the product's sources; tests keep the plain warnings.
set(STOKES_WARNINGS -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wundef)
if(STOKES_STRICT)
  list(APPEND STOKES_WARNINGS -Werror)
endif()
