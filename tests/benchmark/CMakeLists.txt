add_executable(benchmark_kernels EXCLUDE_FROM_ALL kernels.c)
target_link_libraries(benchmark_kernels PRIVATE stokes_apps)
add_dependencies(tests benchmark_kernels) # built with the tests, so that it cannot rot; never run by them
