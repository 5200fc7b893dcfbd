file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(io_interp STATIC ${sources})
target_link_libraries(io_interp PUBLIC io_runtime)

# Each handler must keep its own indirect jump, or the branch predictor sees only one.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  set_source_files_properties(interpreter.cpp PROPERTIES COMPILE_OPTIONS
                              "-fno-crossjumping;-fno-gcse;-fno-tree-slp-vectorize;-fno-tree-loop-distribute-patterns")
endif()
