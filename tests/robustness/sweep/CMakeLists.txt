add_executable(io-sweep EXCLUDE_FROM_ALL confinement.cpp main.cpp plan.cpp sweeper.cpp world.cpp)
target_link_libraries(io-sweep PRIVATE libio)
target_compile_definitions(io-sweep PRIVATE IO_PLAN_FILE="${CMAKE_CURRENT_SOURCE_DIR}/plan.txt")
# Its time goes to libio. Without -fPIC it would get its own copies of libio's data.
target_compile_options(io-sweep PRIVATE -O0 -fPIC)
set_target_properties(io-sweep PROPERTIES POSITION_INDEPENDENT_CODE OFF)
add_dependencies(io-sweep io addons)
add_dependencies(test_programs io-sweep)

# Each tier has its own seed, and so makes other calls.
add_test(NAME tree/robustness/sweep COMMAND io-sweep --tier tree --seed 1)
add_test(NAME interp/robustness/sweep COMMAND io-sweep --tier interp --seed 2)
add_test(NAME jit/robustness/sweep COMMAND io-sweep --tier jit --seed 3)
