# One test program. Each folder of tests/ that holds C++ is one CTest entry.
add_executable(stretchproof-tests EXCLUDE_FROM_ALL)
target_include_directories(stretchproof-tests PRIVATE tests)
target_link_libraries(stretchproof-tests PRIVATE stretchproof doctest::doctest fmt::fmt TBB::tbb)
target_compile_options(stretchproof-tests PRIVATE -O0)
target_compile_definitions(stretchproof-tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
set_source_files_properties(tests/support/support.cpp PROPERTIES COMPILE_DEFINITIONS
  "STRETCHPROOF_PROGRAM=\"$<TARGET_FILE:stretchproof-cli>\";STRETCHPROOF_SOURCE=\"${PROJECT_SOURCE_DIR}\"")
add_dependencies(stretchproof-tests stretchproof-cli)

file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/tests tests/*/*.cpp)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE suites)
list(REMOVE_DUPLICATES suites)
list(REMOVE_ITEM suites fuzz)
foreach(suite IN LISTS suites)
  stretchproof_add_folders(stretchproof-tests tests/${suite})
  if(NOT suite STREQUAL support)
    add_test(NAME ${suite} COMMAND stretchproof-tests --source-file=*tests/${suite}/*)
    set_tests_properties(${suite} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 " LABELS doctest)
  endif()
endforeach()

find_package(Python3 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME manual COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/tests/manual/commands.py
                               $<TARGET_FILE:stretchproof-cli>)
endif()
include(cmake/checker.cmake OPTIONAL)
