# stokes_layer(NAME [USES layer...] [EXCLUDE file...])
#
# Makes the library stokes_NAME from the C files of the current folder and below. A layer's headers
# are reachable, as "NAME/header.h", only through a link that comes with the target, so including
# a layer that is not listed under USES fails to compile.
function(stokes_layer name)
  cmake_parse_arguments(LAYER "" "" "USES;EXCLUDE" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
  list(REMOVE_ITEM sources "" ${LAYER_EXCLUDE})

  set(include_root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${include_root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/${name} SYMBOLIC)

  add_library(stokes_${name} STATIC ${sources})
  target_include_directories(stokes_${name} PUBLIC ${include_root})
  target_compile_options(stokes_${name} PRIVATE ${STOKES_WARNINGS})
  list(TRANSFORM LAYER_USES PREPEND stokes_)
  target_link_libraries(stokes_${name} PUBLIC ${LAYER_USES})
endfunction()

# Lets the layer NAME include one header of the layer LENDER, and none of its others.
function(stokes_borrow_header name lender header)
  set(folder ${PROJECT_BINARY_DIR}/include/${name}/${lender})
  file(MAKE_DIRECTORY ${folder})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${lender}/${header} ${folder}/${header} SYMBOLIC)
  target_link_libraries(stokes_${name} INTERFACE $<LINK_ONLY:stokes_${lender}>)
endfunction()
