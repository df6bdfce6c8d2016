# The Python module, on request: `--target stretchproof-python` leaves the whole package in python/ of the build folder.
# It links the library that the program links. docs/python.md describes it.
find_program(STRETCHPROOF_PYTHON python3 DOC "The interpreter for which the Python module is built")
find_path(PYBIND11_HEADERS pybind11/pybind11.h)
# An interpreter cannot load an instrumented module.
if(STRETCHPROOF_SANITIZE OR NOT STRETCHPROOF_PYTHON OR NOT PYBIND11_HEADERS)
  return()
endif()
execute_process(COMMAND ${STRETCHPROOF_PYTHON} -c [[
import os, sys, sysconfig
assert sys.version_info >= (3, 9)
print(os.path.realpath(sys.executable), sysconfig.get_config_var("INCLUDEPY"), sep=";", end="")]]
                OUTPUT_VARIABLE facts RESULT_VARIABLE failed ERROR_QUIET)
if(failed)
  return()
endif()
list(POP_FRONT facts interpreter python_headers)
# `python3` may be a script that chooses among several, so the cache keeps the one that answered.
set_property(CACHE STRETCHPROOF_PYTHON PROPERTY VALUE ${interpreter})
if(NOT EXISTS ${python_headers}/Python.h)
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/python/stretchproof)
add_library(stretchproof-python MODULE EXCLUDE_FROM_ALL)
stretchproof_add_folders(stretchproof-python python/native)
target_include_directories(stretchproof-python SYSTEM PRIVATE ${python_headers} ${PYBIND11_HEADERS})
target_link_libraries(stretchproof-python PRIVATE stretchproof)
# It only passes data on, so it is compiled for a short build. It exports nothing of the library.
target_compile_options(stretchproof-python PRIVATE -O0)
target_link_options(stretchproof-python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(stretchproof-python PROPERTIES OUTPUT_NAME _native PREFIX ""
                      LIBRARY_OUTPUT_DIRECTORY ${package} CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

file(MAKE_DIRECTORY ${package})
file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/python/stretchproof/*.py*
     ${PROJECT_SOURCE_DIR}/python/stretchproof/py.typed)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME)
  file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC COPY_ON_ERROR)
endforeach()
