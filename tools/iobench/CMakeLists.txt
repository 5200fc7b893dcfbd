# io-bench only starts processes, so it links nothing of the language and can time any build of it.
find_library(JANSSON_LIBRARY NAMES libjansson.a jansson REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(io_bench_parts STATIC ${sources})
target_link_libraries(io_bench_parts PUBLIC ${JANSSON_LIBRARY})

add_executable(io-bench main.cpp)
target_link_libraries(io-bench PRIVATE io_bench_parts)
install(TARGETS io-bench RUNTIME DESTINATION bin)
