file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(io_profiler STATIC ${sources})
target_link_libraries(io_profiler PUBLIC io_jit)
