# A tool that links all of the front end and nothing else.
add_executable(io_list_problems EXCLUDE_FROM_ALL list_problems.cpp)
target_link_libraries(io_list_problems PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,io_syntax>)
add_dependencies(test_programs io_list_problems)
add_test(NAME syntax/stands_alone COMMAND io_list_problems "f(a,)\né := ")
set_tests_properties(syntax/stands_alone PROPERTIES PASS_REGULAR_EXPRESSION
                     "^1:5: missing argument in argument list\n2:3: := must be followed by a value.\n$")

set_source_files_properties(../unit/syntax_test.cpp DIRECTORY .. PROPERTIES
                            COMPILE_DEFINITIONS IO_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
