cmake_minimum_required(VERSION 3.20)
project(stretchproof VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Proves bounds for online scheduling, with certificates")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

option(CMAKE_UNITY_BUILD "Compile each folder as one unit: a quicker first build, slower rebuilds" ON)
option(STRETCHPROOF_WERROR "Treat compiler warnings as errors" OFF)
set(STRETCHPROOF_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize= (address,undefined or thread)")
set(STRETCHPROOF_UNOPTIMISED "bound|ranges|report|commands|cli" CACHE STRING
    "A regular expression for folders of src/ that are compiled with -O0; little time is spent in them")

# A switch that lacks a case never compiles, so the compiler lists what a new model still has to decide.
add_compile_options(-Wall -Wextra -Wshadow -Werror=switch $<$<BOOL:${STRETCHPROOF_WERROR}>:-Werror>)
# These passes of GCC, and its garbage collection, take much of the build's time and gain nothing in the benchmark.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  add_compile_options(-fno-inline-functions -fno-partial-inlining -fno-schedule-insns2 -fno-gcse -fno-ipa-icf
                      --param=ggc-min-heapsize=786432)
endif()
if(STRETCHPROOF_SANITIZE)
  # UBSan's checks on every pointer are slow to compile and to run, and AddressSanitizer finds most of what they would.
  add_compile_options(-fsanitize=${STRETCHPROOF_SANITIZE} -fno-sanitize-recover=all
                      -fno-sanitize=alignment,null,object-size,pointer-overflow,vptr)
  add_link_options(-fsanitize=${STRETCHPROOF_SANITIZE})
  # ThreadSanitizer cannot see how Debian's oneTBB hands over its own tasks. Our work inside them is still checked.
  file(CONFIGURE OUTPUT unsanitized.txt CONTENT "[thread]\nsrc:*/oneapi/tbb/*\nfun:*tbb*\n")
  add_compile_options($<$<CXX_COMPILER_ID:Clang>:-fsanitize-ignorelist=${PROJECT_BINARY_DIR}/unsanitized.txt>)
endif()

find_package(Boost 1.74 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(Threads REQUIRED)
find_package(TBB REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)

# The folders below `top` that hold C++ sources, relative to the project.
function(stretchproof_folders_in top result)
  file(GLOB_RECURSE folders CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/${top}/*.cpp)
  list(TRANSFORM folders REPLACE "/[^/]*$" "")
  list(REMOVE_DUPLICATES folders)
  set(${result} ${folders} PARENT_SCOPE)
endfunction()

# With CMAKE_UNITY_BUILD, the sources of one folder are compiled together.
function(stretchproof_add_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(folder IN LISTS ARGN)
    file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
    string(MAKE_C_IDENTIFIER ${folder} group)
    target_sources(${target} PRIVATE ${sources})
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# Nearly every folder reads these headers. scripts/lint compiles without this help, and so finds a missing include.
function(stretchproof_precompile target)
  set(headers algorithm atomic chrono cmath condition_variable filesystem functional map memory mutex numeric optional
              random set span string thread variant vector ${ARGN})
  list(TRANSFORM headers REPLACE ".+" "$<$<COMPILE_LANGUAGE:CXX>:<\\0$<ANGLE-R>>")
  target_precompile_headers(${target} PRIVATE ${headers})
endfunction()

add_library(stretchproof STATIC)
add_library(stretchproof::stretchproof ALIAS stretchproof)
target_compile_features(stretchproof PUBLIC cxx_std_20)
# Whatever links the library, the program too, sees only the public headers.
target_include_directories(stretchproof PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:include> PRIVATE src)
# A shared module can link it. No function of it is replaced at load time, so the compiler may inline as in a program.
set_target_properties(stretchproof PROPERTIES POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
target_compile_options(stretchproof PRIVATE -fno-semantic-interposition)
target_link_libraries(stretchproof PRIVATE $<BUILD_INTERFACE:Boost::headers>
                      $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> fmt::fmt TBB::tbb Threads::Threads
                      ZLIB::ZLIB LibLZMA::LibLZMA ${GMP_LIBRARY})
set_source_files_properties(src/base/version.cpp PROPERTIES COMPILE_DEFINITIONS
                            STRETCHPROOF_VERSION="${PROJECT_VERSION}")

# The library's two parts and the command line are targets of their own, so that none waits for another to compile.
function(stretchproof_add_part part)
  add_library(${part} OBJECT)
  stretchproof_add_folders(${part} ${ARGN})
  stretchproof_precompile(${part} fmt/core.h)
  foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS)
    set_property(TARGET ${part} PROPERTY ${property} $<TARGET_PROPERTY:stretchproof,${property}>)
  endforeach()
  set_target_properties(${part} PROPERTIES POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
  target_sources(stretchproof PRIVATE $<TARGET_OBJECTS:${part}>)
endfunction()
stretchproof_folders_in(src hot_folders)
list(REMOVE_ITEM hot_folders src/cli)
set(cold_folders ${hot_folders})
list(FILTER cold_folders INCLUDE REGEX "^src/(${STRETCHPROOF_UNOPTIMISED})$")
list(FILTER hot_folders EXCLUDE REGEX "^src/(${STRETCHPROOF_UNOPTIMISED})$")
stretchproof_add_part(stretchproof-hot ${hot_folders})
if(cold_folders)
  stretchproof_add_part(stretchproof-cold ${cold_folders})
  target_compile_options(stretchproof-cold PRIVATE -O0)
endif()
# Of the copies of an inline function, the linker keeps the first. So it reads the whole library before anything else,
# and there the optimised part comes first.
target_link_options(stretchproof INTERFACE LINKER:--whole-archive $<TARGET_FILE:stretchproof::stretchproof>
                    LINKER:--no-whole-archive)

add_library(stretchproof-options OBJECT)
stretchproof_add_folders(stretchproof-options src/cli)
target_include_directories(stretchproof-options PRIVATE include)
target_link_libraries(stretchproof-options PRIVATE CLI11::CLI11 fmt::fmt)
if(cli MATCHES "^(${STRETCHPROOF_UNOPTIMISED})$")
  target_compile_options(stretchproof-options PRIVATE -O0)
endif()
add_executable(stretchproof-cli $<TARGET_OBJECTS:stretchproof-options>)
set_target_properties(stretchproof-cli PROPERTIES OUTPUT_NAME stretchproof)
target_link_libraries(stretchproof-cli PRIVATE stretchproof fmt::fmt)

foreach(part embed lp mpi examples fuzz python install)
  include(cmake/${part}.cmake OPTIONAL)
endforeach()

# The tests are built on request (`--target stretchproof-tests`), so that a plain build stays short.
find_package(doctest QUIET)
if(doctest_FOUND)
  enable_testing()
  include(cmake/tests.cmake)
endif()
