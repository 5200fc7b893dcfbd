# The installed tree and the Debian package. Every path in them is relative, so the tree can move.
include(CMakePackageConfigHelpers)

# Io::headers is for addons, which take the runtime from the program that loads them.
add_library(io_headers INTERFACE)
target_include_directories(io_headers INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/runtime/include>
                                                $<INSTALL_INTERFACE:include/io>)
target_link_libraries(libio INTERFACE io_headers)
set_target_properties(io_headers PROPERTIES EXPORT_NAME headers)
set_target_properties(libio PROPERTIES EXPORT_NAME io)

install(TARGETS io io_static RUNTIME DESTINATION bin)
install(TARGETS libio io_headers EXPORT Io LIBRARY DESTINATION lib)
if(TARGET io_jit_llvm)
  install(TARGETS io_jit_llvm LIBRARY DESTINATION lib/io)
endif()
install(DIRECTORY DESTINATION lib/io/addons)
install(FILES runtime/include/IoState.h DESTINATION include/io)

install(EXPORT Io NAMESPACE Io:: FILE IoConfig.cmake DESTINATION lib/cmake/Io)
write_basic_package_version_file(IoConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/IoConfigVersion.cmake DESTINATION lib/cmake/Io)
configure_file(tools/cmake/io.pc.in io.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/io.pc DESTINATION lib/pkgconfig)

install(FILES docs/io.1 DESTINATION share/man/man1)
install(FILES LICENSE DESTINATION share/doc/io-lang RENAME copyright)
install(FILES README.md DESTINATION share/doc/io-lang)
install(DIRECTORY docs examples DESTINATION share/doc/io-lang USE_SOURCE_PERMISSIONS
        PATTERN io.1 EXCLUDE)
# Written in place, so that `sudo make install` leaves nothing of root's in the build's doc folder.
install(CODE [[
  set(reference "${CMAKE_INSTALL_PREFIX}/share/doc/io-lang/reference")
  file(MAKE_DIRECTORY "$ENV{DESTDIR}${reference}")
  execute_process(COMMAND "$<TARGET_FILE:io_manual>" "$ENV{DESTDIR}${reference}"
                  COMMAND_ERROR_IS_FATAL ANY)
  file(GLOB pages "$ENV{DESTDIR}${reference}/*.md")
  file(CHMOD ${pages} PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
  list(TRANSFORM pages REPLACE "^.*/([^/]*)$" "${reference}/\\1")
  list(APPEND CMAKE_INSTALL_MANIFEST_FILES ${pages})
]])

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME io-lang)
set(CPACK_PACKAGE_CONTACT "The Io authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Io programming language, with a JIT compiler")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "The interpreter, its addons, and the library and header for embedding it.")
set(CPACK_DEBIAN_PACKAGE_SECTION interpreters)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libcurl4 (>= 7.87)")  # for options, which no symbol shows
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ca-certificates)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
file(CONFIGURE OUTPUT triggers CONTENT "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/triggers)
include(CPack)
