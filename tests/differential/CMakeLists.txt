add_executable(io-differential EXCLUDE_FROM_ALL grammar.cpp main.cpp runner.cpp shrinker.cpp)
target_compile_definitions(io-differential PRIVATE
                           IO_GRAMMAR_FILE="${CMAKE_CURRENT_SOURCE_DIR}/programs.grammar")
# Its time goes to the processes that it starts.
target_compile_options(io-differential PRIVATE -O0)
add_dependencies(test_programs io-differential)

add_test(NAME differential/interp
         COMMAND io-differential --tier interp --count 300 $<TARGET_FILE:io>)
add_test(NAME differential/jit
         COMMAND io-differential --tier jit --count 60 --batch 10 --seconds 120 $<TARGET_FILE:io>)
