file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/runtime/addons/[^/]*/[^/]*$")  # modules of their own
list(FILTER sources EXCLUDE REGEX "/runtime/syntax/[^/]*$")
add_library(io_runtime STATIC ${sources})

find_package(Threads REQUIRED)
find_library(BOOST_CONTEXT_LIBRARY NAMES libboost_context.a boost_context REQUIRED)
find_library(FFI_LIBRARY NAMES libffi_pic.a ffi REQUIRED)
find_library(UTF8PROC_LIBRARY NAMES libutf8proc.a utf8proc REQUIRED)

add_subdirectory(syntax)

set_source_files_properties(library/loading/shipped.cpp PROPERTIES
                            INCLUDE_DIRECTORIES ${PROJECT_BINARY_DIR}/generated)

# Debian's static collector cannot go into a shared library, so libio takes the shared one.
find_library(GC_STATIC_LIBRARY NAMES libgc.a gc REQUIRED)
find_library(GC_SHARED_LIBRARY gc REQUIRED)
set(GC_LIBRARY $<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>,${GC_STATIC_LIBRARY},${GC_SHARED_LIBRARY}>)

# Threads register with the collector explicitly, so its header must not rename pthread_create.
target_compile_definitions(io_runtime PUBLIC GC_THREADS GC_NO_THREAD_REDIRECTS)
target_link_libraries(io_runtime PUBLIC io_syntax io_simd ${GC_LIBRARY} ${BOOST_CONTEXT_LIBRARY}
                                        ${UTF8PROC_LIBRARY} ${FFI_LIBRARY}
                                        Threads::Threads ${CMAKE_DL_LIBS})
