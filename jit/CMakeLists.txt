# Everything up to our own IR is part of the runtime library. Only the module sees LLVM.
file(GLOB sources CONFIGURE_DEPENDS *.cpp builder/*.cpp ir/*.cpp passes/*.cpp x86/*.cpp)
add_library(io_jit STATIC ${sources})
target_link_libraries(io_jit PUBLIC io_interp)
target_compile_options(io_jit PRIVATE -Wno-invalid-offsetof)

# Nothing names an operation, so a linker would leave them out of an archive.
file(GLOB operations CONFIGURE_DEPENDS operations/*.cpp)
add_library(io_jit_operations OBJECT ${operations})
target_link_libraries(io_jit_operations PRIVATE io_interp)
target_compile_options(io_jit_operations PRIVATE -Wno-invalid-offsetof)
target_link_libraries(io_jit INTERFACE $<TARGET_OBJECTS:io_jit_operations>)

find_program(LLVM_CONFIG NAMES llvm-config-19 REQUIRED)
function(llvm_config result)
  execute_process(COMMAND ${LLVM_CONFIG} ${ARGN} OUTPUT_VARIABLE output
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  separate_arguments(output)
  set(${result} ${output} PARENT_SCOPE)
endfunction()
llvm_config(llvm_includes --includedir)
llvm_config(llvm_libraries --link-static --libfiles orcjit native passes perfjitevents debuginfodwarf)

add_library(io_jit_llvm MODULE llvm/chain_lowering.cpp llvm/lowering.cpp llvm/orc_backend.cpp ir/ir.cpp)
target_include_directories(io_jit_llvm SYSTEM PRIVATE ${llvm_includes})
target_compile_options(io_jit_llvm PRIVATE -O1 -fvisibility=hidden)
target_compile_definitions(io_jit_llvm PRIVATE NDEBUG)  # as LLVM's libraries were built
# The parts of LLVM that we use load several times faster than the shared library of all of it.
target_link_libraries(io_jit_llvm PRIVATE ${llvm_libraries} z zstd)
target_link_options(io_jit_llvm PRIVATE LINKER:--gc-sections,--exclude-libs,ALL,-Bsymbolic,-z,pack-relative-relocs)
# Strips every symbol but the two through which gdb learns of compiled code.
file(CONFIGURE OUTPUT gdb.symbols CONTENT "__jit_debug_descriptor\n__jit_debug_register_code\n")
target_link_options(io_jit_llvm PRIVATE
                    LINKER:--retain-symbols-file=${CMAKE_CURRENT_BINARY_DIR}/gdb.symbols)
