file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(io_cli STATIC ${sources})
target_link_libraries(io_cli PUBLIC io_runtime io_interp io_profiler $<TARGET_NAME_IF_EXISTS:io_jit>)

# Links every layer whole, since modules and hosts use parts that nothing inside does.
function(io_link_layers target)
  foreach(layer io_cli io_profiler io_jit io_interp io_runtime)
    if(TARGET ${layer})
      target_link_libraries(${target} PRIVATE ${layer})
      set_property(TARGET ${target} PROPERTY LINK_LIBRARY_OVERRIDE_${layer} WHOLE_ARCHIVE)
    endif()
  endforeach()
  # Loading the shared C++ library would take a large part of start-up. The small unwinder stays
  # shared, because two copies of it cannot pass an exception between them.
  target_link_options(${target} PRIVATE -static-libstdc++ LINKER:--as-needed
                      LINKER:-z,pack-relative-relocs LINKER:--exclude-libs,libffi_pic.a)
endfunction()

file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(libio SHARED ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
io_link_layers(libio)
set_target_properties(libio PROPERTIES OUTPUT_NAME io SOVERSION ${PROJECT_VERSION_MAJOR}
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
                      LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/preemptible.list)
# It cannot be unloaded: threads that used it call it when they end.
target_link_options(libio PRIVATE LINKER:--no-undefined LINKER:-z,nodelete
                    LINKER:--dynamic-list=${CMAKE_CURRENT_SOURCE_DIR}/preemptible.list)

add_executable(io main.cpp)
target_link_libraries(io PRIVATE libio)
target_link_options(io PRIVATE LINKER:--as-needed)
# CMake would end a separate path for the build with an empty entry, which means the working folder.
set_target_properties(io PROPERTIES INSTALL_RPATH $ORIGIN/../lib BUILD_WITH_INSTALL_RPATH ON)

add_executable(io_static main.cpp)
io_link_layers(io_static)
target_link_options(io_static PRIVATE LINKER:--build-id=sha1)  # see module_directory.cpp
set_target_properties(io_static PROPERTIES ENABLE_EXPORTS ON)

if(TARGET io_jit_llvm)
  add_dependencies(io io_jit_llvm)
  add_dependencies(io_static io_jit_llvm)
  set_target_properties(io_jit_llvm PROPERTIES BUILD_WITH_INSTALL_RPATH ON
                                               INSTALL_RPATH_USE_LINK_PATH ON)
endif()

add_subdirectory(manual)
