add_executable(io_manual EXCLUDE_FROM_ALL main.cpp markdown.cpp pages.cpp)
target_link_libraries(io_manual PRIVATE io_cli)

add_custom_target(doc
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${CMAKE_BINARY_DIR}/doc
  COMMAND ${CMAKE_COMMAND} -E make_directory ${CMAKE_BINARY_DIR}/doc
  COMMAND io_manual ${CMAKE_BINARY_DIR}/doc
  COMMENT "Writing the reference manual to ${CMAKE_BINARY_DIR}/doc")
