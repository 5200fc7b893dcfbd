file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/(main|tiers)\\.cpp$")
add_library(io_cli STATIC ${sources})
target_link_libraries(io_cli PUBLIC io_runtime)

add_executable(io main.cpp tiers.cpp)
target_link_libraries(io PRIVATE io_cli $<TARGET_NAME_IF_EXISTS:io_interp>
                                 $<TARGET_NAME_IF_EXISTS:io_jit>)
# Loading the shared C++ library would take a large part of start-up.
target_link_options(io PRIVATE -static-libstdc++ -static-libgcc)

add_subdirectory(manual)
