add_executable(io-differential EXCLUDE_FROM_ALL files.cpp grammar.cpp main.cpp runner.cpp shrinker.cpp)
target_compile_definitions(io-differential PRIVATE
                           IO_GRAMMAR_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/grammar")
# Its time goes to the processes that it starts.
target_compile_options(io-differential PRIVATE -O0)
add_dependencies(test_programs io-differential)

# Several tests, so that they run in parallel. A sanitizer makes each program far slower.
set(programs_per_test 125)
if(IO_SANITIZE)
  set(programs_per_test 30)
endif()
foreach(part RANGE 7)
  math(EXPR first "1 + ${part} * ${programs_per_test}")
  add_test(NAME differential/from_seed_${first}
           COMMAND io-differential --seed ${first} --count ${programs_per_test} --least-hot 80
                   --seconds 120 $<TARGET_FILE:io>)
endforeach()
add_test(NAME differential/in_sandboxes
         COMMAND io-differential --seed 1002 --count 20 --batch 10 --seconds 120 $<TARGET_FILE:io>)
