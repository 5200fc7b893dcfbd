# The builds that look for faults. docs/testing.md describes them.
set(IO_SANITIZE "" CACHE STRING "undefined for UBSan, or fuzzer for libFuzzer with ASan and UBSan")
if(NOT IO_SANITIZE)
  return()
endif()

# Both leave out NDEBUG, so that assertions are checked.
if(IO_SANITIZE STREQUAL undefined)
  set(sanitizers undefined,float-cast-overflow)
  set(CMAKE_CXX_FLAGS_RELEASE "-Og")
elseif(IO_SANITIZE STREQUAL fuzzer)
  set(sanitizers fuzzer-no-link,address,undefined)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -gline-tables-only")
else()
  message(FATAL_ERROR "IO_SANITIZE is '${IO_SANITIZE}', but must be undefined, fuzzer or empty")
endif()
# The vptr check needs one C++ library and RTTI throughout; we link ours in, and LLVM has its own.
add_compile_options(-fsanitize=${sanitizers} -fno-sanitize=vptr -fno-sanitize-recover=all)
add_compile_definitions(_GLIBCXX_ASSERTIONS)
add_link_options(-fsanitize=${sanitizers})

function(io_precompile_standard_headers)
  target_precompile_headers(io_runtime PRIVATE ${PROJECT_SOURCE_DIR}/tools/cmake/standard_headers.h)
  get_target_property(addons addons MANUALLY_ADDED_DEPENDENCIES)
  foreach(target io_interp io_jit io_jit_operations  io_profiler io_cli ${addons})
    target_precompile_headers(${target} REUSE_FROM io_runtime)
  endforeach()
endfunction()

if(IO_SANITIZE STREQUAL undefined)
  cmake_language(DEFER CALL io_precompile_standard_headers)
  if(CCACHE)
    # Otherwise ccache keeps nothing that was compiled with a precompiled header.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros CCACHE_DEPEND=1 ${CCACHE})
  endif()
endif()
