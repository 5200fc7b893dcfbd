cmake_minimum_required(VERSION 3.25)
project(Host C)

find_package(Io REQUIRED)
add_executable(host host.c)
target_link_libraries(host PRIVATE Io::io)
