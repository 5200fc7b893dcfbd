add_executable(io_manual main.cpp markdown.cpp pages.cpp)
target_link_libraries(io_manual PRIVATE libio)
# Without -fPIC the program would get its own copies of libio's data.
target_compile_options(io_manual PRIVATE -fPIC)
set_target_properties(io_manual PROPERTIES POSITION_INDEPENDENT_CODE OFF)
add_dependencies(io_manual addons)

add_custom_target(doc
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${CMAKE_BINARY_DIR}/doc
  COMMAND ${CMAKE_COMMAND} -E make_directory ${CMAKE_BINARY_DIR}/doc
  COMMAND io_manual ${CMAKE_BINARY_DIR}/doc
  COMMENT "Writing the reference manual to ${CMAKE_BINARY_DIR}/doc")
