# Without NDEBUG, Highway's headers would need its library.
add_compile_definitions(NDEBUG)

# Only Highway's headers are used: loading libhwy.so takes longer than the rest of start-up.
find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(io_simd STATIC ${sources})

# highway/ is compiled once for each target. Highway enables the instructions function by function,
# so no -m flag lets them leak into inline functions that the rest of the program shares.
set(targets portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND targets sse4 avx2 avx3)
endif()
foreach(target ${targets})
  set(objects io_simd_${target})
  add_library(${objects} OBJECT highway/kernels.cpp)
  target_include_directories(${objects} SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR})
  target_compile_definitions(${objects} PRIVATE IO_SIMD_TARGET=${target} HWY_COMPILE_ONLY_STATIC)
  # Without this, GCC copies Highway 1.0.3's lookup tables onto the stack for every Compress.
  target_compile_options(${objects} PRIVATE -fmerge-all-constants)
  if(NOT target STREQUAL portable)
    string(TOUPPER ${target} name)
    target_compile_definitions(${objects} PRIVATE HWY_BASELINE_TARGETS=HWY_${name})
  endif()
  target_sources(io_simd PRIVATE $<TARGET_OBJECTS:${objects}>)
endforeach()
