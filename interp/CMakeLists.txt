file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(io_interp STATIC ${sources})
target_link_libraries(io_interp PUBLIC io_runtime)
