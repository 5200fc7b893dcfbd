add_executable(io_tables tables/main.cpp tables/chart.cpp tables/contest.cpp)
target_link_libraries(io_tables PRIVATE io_bench_parts)
