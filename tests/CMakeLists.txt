# Every test is a ctest test named GROUP/PATH, so `ctest -R '^jit/io/'` picks some.
# The target `test_programs` builds what they need beyond `all`.
add_custom_target(test_programs)

# C++ units: one binary, and one test for each of its files.
find_package(Catch2 QUIET)
file(GLOB unit_sources CONFIGURE_DEPENDS unit/*_test.cpp)
if(Catch2_FOUND)
  add_executable(io_unit_tests EXCLUDE_FROM_ALL unit/main.cpp ${unit_sources})
  # Optimising Catch2's macros takes far longer than running them.
  target_compile_options(io_unit_tests PRIVATE -O0)
  foreach(layer io_jit io_interp io_runtime io_bench_parts)
    if(TARGET ${layer})
      get_target_property(kind ${layer} TYPE)
      if(kind STREQUAL MODULE_LIBRARY)
        add_dependencies(io_unit_tests ${layer})
      else()
        target_link_libraries(io_unit_tests PRIVATE ${layer})
      endif()
    endif()
  endforeach()
  target_link_libraries(io_unit_tests PRIVATE Catch2::Catch2)
  add_dependencies(test_programs io_unit_tests)
  foreach(source ${unit_sources})
    get_filename_component(name ${source} NAME_WE)
    add_test(NAME unit/${name}
             COMMAND io_unit_tests --warn NoAssertions --filenames-as-tags "[#${name}]")
    set_tests_properties(unit/${name} PROPERTIES FAIL_REGULAR_EXPRESSION "No test cases matched")
  endforeach()
else()
  # `io` builds without Catch2, but the tests must not pass without it.
  add_test(NAME unit/catch2_is_installed COMMAND ${CMAKE_COMMAND} -E false)
endif()

if(NOT TARGET io)
  return()
endif()

add_subdirectory(differential)
add_subdirectory(fuzz)
add_subdirectory(syntax)
add_subdirectory(robustness/sweep)

# Hosts in C99, which see only the C API.
find_package(Threads REQUIRED)
file(GLOB hosts CONFIGURE_DEPENDS api/*_test.c)
foreach(source ${hosts})
  get_filename_component(name ${source} NAME_WE)
  add_executable(io_${name} EXCLUDE_FROM_ALL ${source})
  target_compile_options(io_${name} PRIVATE -std=c99 -pedantic)
  target_link_libraries(io_${name} PRIVATE libio Threads::Threads)
  add_dependencies(test_programs io_${name})
  add_test(NAME api/${name} COMMAND io_${name})
  set_tests_properties(api/${name} PROPERTIES TIMEOUT 300)
endforeach()

# Io programs: each NAME.io that has a NAME.out, in every tier.
set(flags_tree --tree)
set(flags_interp "")
set(flags_jit --jit --jit-stress)
set(flags_quick --jit --jit-stress=3)  # the quick back end, where the default seed takes LLVM
# These are there for the JIT, so run_case.sh fails them if nothing is compiled.
set(hot_cases "^(io/tiers/|conformance/invalidation/|io/vector/chains$)")
file(GLOB_RECURSE outputs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     io/*.out conformance/*.out)
foreach(output ${outputs})
  string(REGEX REPLACE "\\.out$" "" name ${output})
  foreach(tier tree interp jit quick)
    set(flags ${flags_${tier}})
    if(tier MATCHES "jit|quick" AND name MATCHES "${hot_cases}")
      list(APPEND flags --jit-stats)
    endif()
    add_test(NAME ${tier}/${name}
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run_case.sh ${CMAKE_CURRENT_SOURCE_DIR}/${name}.io
                     $<TARGET_FILE:io> ${flags})
  endforeach()
endforeach()

# Shell scripts that use `io` as a person would. Each gets the path of `io` as its argument.
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.sh)
foreach(script ${scripts})
  string(REGEX REPLACE "_test\\.sh$" "" name ${script})
  add_test(NAME ${name} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${script} $<TARGET_FILE:io>)
  set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endforeach()
