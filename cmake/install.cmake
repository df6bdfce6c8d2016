# `cmake --install`, find_package(stretchproof) and the Debian package. docs/install.md describes them.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/stretchproof)
install(TARGETS stretchproof-cli)
install(TARGETS stretchproof EXPORT stretchproof-targets)
install(DIRECTORY include/stretchproof TYPE INCLUDE)
install(EXPORT stretchproof-targets NAMESPACE stretchproof:: DESTINATION ${package_folder})
# The pages link to each other and to the other folders by relative paths, so they keep their places.
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples checker TYPE DOC USE_SOURCE_PERMISSIONS
        REGEX "/(examples/library/build[^/]*|__pycache__)$" EXCLUDE)
# The results come without the folders of certificates and the atlas's book, which are larger than all the rest.
install(DIRECTORY results TYPE DOC OPTIONAL USE_SOURCE_PERMISSIONS
        REGEX "/results/(certificates|atlas/[^/.]+|atlas/[^/]*\\.(json|gz|xz))$" EXCLUDE)

# The copyright file takes the libraries and their licences from the manual's table, without those of the tests.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS docs/dependencies.md)
file(STRINGS docs/dependencies.md rows REGEX "^\\| [^|]+ \\| `" ENCODING UTF-8)
foreach(row IN LISTS rows)
  string(REPLACE "`" "" row "${row}")
  if(NOT row MATCHES "tests only" AND row MATCHES "^\\| ([^|]+) \\| ([^|]+) \\|.*\\| ([^|]+) \\|$")
    string(APPEND STRETCHPROOF_LICENCES "\n${CMAKE_MATCH_1} (${CMAKE_MATCH_2})\n  ${CMAKE_MATCH_3}")
  endif()
endforeach()
configure_file(cmake/copyright.in copyright @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/copyright TYPE DOC)

get_target_property(STRETCHPROOF_LIBRARY_FILES stretchproof LINK_LIBRARIES)
list(FILTER STRETCHPROOF_LIBRARY_FILES INCLUDE REGEX "^/")
configure_file(cmake/stretchproof-config.cmake.in stretchproof-config.cmake @ONLY)
write_basic_package_version_file(stretchproof-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/stretchproof-config.cmake ${PROJECT_BINARY_DIR}/stretchproof-config-version.cmake
        DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The stretchproof project" CACHE STRING "The Maintainer field of the Debian package")
set(CPACK_PACKAGE_DESCRIPTION "Finds lower and upper bounds on the competitive ratio of makespan scheduling,
exactly, and checks their certificates. It holds the program, the static C++
library with its CMake package, the manual and examples.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)  # Depends comes from the libraries that the programs load
list(JOIN STRETCHPROOF_DEB_RECOMMENDS ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, libfmt-dev, coinor-libclp-dev, libgmp-dev, liblzma-dev, libtbb-dev, zlib1g-dev, python3")
include(CPack)

# An instrumented library links only into an instrumented program.
if(NOT STRETCHPROOF_SANITIZE AND EXISTS ${PROJECT_SOURCE_DIR}/tests)
  add_test(NAME install COMMAND ${CMAKE_COMMAND} -DBUILD=${PROJECT_BINARY_DIR} -DCOMPILER=${CMAKE_CXX_COMPILER}
           -DGENERATOR=${CMAKE_GENERATOR} -DDOCS=${CMAKE_INSTALL_DOCDIR} -DPROGRAMS=${CMAKE_INSTALL_BINDIR}
           -DLIBRARIES=${CMAKE_INSTALL_LIBDIR} -DRELEASE=${PROJECT_VERSION} -DNM=${CMAKE_NM}
           -P ${PROJECT_SOURCE_DIR}/tests/install/install_test.cmake)
endif()
