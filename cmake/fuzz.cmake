# libFuzzer programs for the readers, one for each file in tests/fuzz. scripts/fuzz runs them (docs/fuzzing.md).
option(STRETCHPROOF_FUZZ "Build the fuzzers (needs clang, and STRETCHPROOF_SANITIZE=address,undefined)" OFF)
if(STRETCHPROOF_FUZZ AND NOT (CMAKE_CXX_COMPILER_ID MATCHES "Clang" AND STRETCHPROOF_SANITIZE MATCHES "address"))
  message(FATAL_ERROR "STRETCHPROOF_FUZZ needs clang and STRETCHPROOF_SANITIZE=address,undefined")
endif()

if(STRETCHPROOF_FUZZ)
  # Only the folders that read input count coverage, so the search keeps its speed in the tests of the same build.
  # A list of files does this; options on single sources would take them out of a unity build.
  set(readers "fun:*\n")
  foreach(folder base math problem offline formats formats/jobs check check/legacy outline algorithm)
    string(MAKE_C_IDENTIFIER ${folder} group)
    string(APPEND readers "src:*src/${folder}/*\nsrc:*/unity_src_${group}_cxx.cxx\n")
  endforeach()
  file(CONFIGURE OUTPUT fuzz-readers.txt CONTENT "${readers}")
  target_compile_options(stretchproof PRIVATE -fsanitize=fuzzer-no-link
                         -fsanitize-coverage-allowlist=${PROJECT_BINARY_DIR}/fuzz-readers.txt)
  add_custom_target(stretchproof-fuzzers)
endif()

file(GLOB fuzzers CONFIGURE_DEPENDS tests/fuzz/*.cpp)
foreach(source IN LISTS fuzzers)
  get_filename_component(name ${source} NAME_WE)
  if(STRETCHPROOF_FUZZ)
    add_executable(fuzz-${name} EXCLUDE_FROM_ALL ${source})
    target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
    add_dependencies(stretchproof-fuzzers fuzz-${name})
  else()
    add_library(fuzz-${name} OBJECT EXCLUDE_FROM_ALL ${source})  # so that editors and the linter see it
  endif()
  target_include_directories(fuzz-${name} PRIVATE src)
  target_link_libraries(fuzz-${name} PRIVATE stretchproof)
endforeach()
