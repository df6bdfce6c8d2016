# One test program. Each folder of tests/ that holds C++ is one CTest entry.
if(NOT EXISTS ${PROJECT_SOURCE_DIR}/tests)  # as in the Python sdist
  return()
endif()
add_executable(stretchproof-tests EXCLUDE_FROM_ALL)
target_include_directories(stretchproof-tests PRIVATE src tests)
target_link_libraries(stretchproof-tests PRIVATE stretchproof doctest::doctest fmt::fmt)
target_compile_options(stretchproof-tests PRIVATE -O0)
target_compile_definitions(stretchproof-tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
if(STRETCHPROOF_SANITIZE)
  target_compile_definitions(stretchproof-tests PRIVATE STRETCHPROOF_SANITIZED)
endif()
set_property(SOURCE tests/support/support.cpp APPEND PROPERTY COMPILE_DEFINITIONS
  "STRETCHPROOF_PROGRAM=\"$<TARGET_FILE:stretchproof-cli>\"" "STRETCHPROOF_SOURCE=\"${PROJECT_SOURCE_DIR}\"")
stretchproof_precompile(stretchproof-tests)
add_dependencies(stretchproof-tests stretchproof-cli)

stretchproof_folders_in(tests suites)
list(TRANSFORM suites REPLACE "^tests/" "")
list(REMOVE_ITEM suites fuzz)
set(STRETCHPROOF_SUITES ".*" CACHE STRING "A regular expression for the folders of tests/ that are built")
list(FILTER suites INCLUDE REGEX "^(support|${STRETCHPROOF_SUITES})$")

# Calcium is a second opinion on our polynomials and algebraic numbers. Only the tests link it.
find_path(CALCIUM_HEADERS calcium/qqbar.h)
find_library(CALCIUM_LIBRARY calcium)
find_library(ARB_LIBRARY NAMES flint-arb arb)
find_library(FLINT_LIBRARY flint)
if(CALCIUM_HEADERS AND CALCIUM_LIBRARY AND ARB_LIBRARY AND FLINT_LIBRARY)
  target_sources(stretchproof-tests PRIVATE tests/calcium/real_roots.c)
  target_link_libraries(stretchproof-tests PRIVATE ${CALCIUM_LIBRARY} ${ARB_LIBRARY} ${FLINT_LIBRARY})
else()
  message(STATUS "Calcium was not found, so the tests against it are left out")
  list(REMOVE_ITEM suites calcium)
endif()

foreach(suite IN LISTS suites)
  stretchproof_add_folders(stretchproof-tests tests/${suite})
  if(NOT suite STREQUAL support)
    add_test(NAME ${suite} COMMAND stretchproof-tests --source-file=*tests/${suite}/*
                                   --source-file-exclude=*tests/${suite}/*/*)
    set_tests_properties(${suite} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 " LABELS doctest TIMEOUT 600)
  endif()
endforeach()

if(TARGET stretchproof-python)
  add_dependencies(stretchproof-tests stretchproof-python)
  add_test(NAME python COMMAND ${STRETCHPROOF_PYTHON} -m unittest discover -s ${PROJECT_SOURCE_DIR}/tests/python
                               -p *_test.py)
  set_tests_properties(python PROPERTIES ENVIRONMENT
                       "PYTHONPATH=${PROJECT_BINARY_DIR}/python;STRETCHPROOF_PROGRAM=$<TARGET_FILE:stretchproof-cli>")
elseif(NOT STRETCHPROOF_SANITIZE)
  message(WARNING "pybind11 or Python's headers were not found, so the tests of the Python module are left out")
endif()

find_package(Python3 3.11 COMPONENTS Interpreter)
if(Python3_FOUND)
  foreach(script checker/agreement claims/stated layout/includes manual/commands page/play)
    get_filename_component(name ${script} DIRECTORY)
    add_test(NAME ${name} COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/tests/${script}.py
                                  $<TARGET_FILE:stretchproof-cli>)
  endforeach()
else()
  message(WARNING "Python 3.11 was not found, so the tests of checker/check.py, the manual and the page are left out")
endif()
