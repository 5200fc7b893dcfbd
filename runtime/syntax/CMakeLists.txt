# The front end needs nothing else of the runtime, so a tool can link it alone.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(io_syntax STATIC ${sources})
target_link_libraries(io_syntax PRIVATE ${UTF8PROC_LIBRARY})
