add_executable(io main.cpp tiers.cpp)
target_link_libraries(io PRIVATE io_runtime $<TARGET_NAME_IF_EXISTS:io_interp> $<TARGET_NAME_IF_EXISTS:io_jit>)
