# Installs into a scratch prefix and moves it, then builds the installed example against it and runs both programs.
set(scratch ${BUILD}/install-test)
set(prefix "${scratch}/moved prefix")
file(REMOVE_RECURSE ${scratch})
file(MAKE_DIRECTORY ${scratch})

function(run expected)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${scratch} RESULT_VARIABLE status OUTPUT_VARIABLE output
                  ERROR_VARIABLE output)
  if(NOT status EQUAL 0 OR NOT output MATCHES "${expected}")
    message(FATAL_ERROR "`${ARGN}` ended with ${status}; expected 0 and '${expected}' in:\n${output}")
  endif()
endfunction()

run("stretchproof-config.cmake" ${CMAKE_COMMAND} --install ${BUILD} --prefix ${scratch}/prefix)
file(RENAME ${scratch}/prefix ${prefix})
run("Build files" ${CMAKE_COMMAND} -S ${prefix}/${DOCS}/examples/library -B example -G ${GENERATOR}
    -DCMAKE_CXX_COMPILER=${COMPILER} -DCMAKE_PREFIX_PATH=${prefix})
run("bracket-and-schedule" ${CMAKE_COMMAND} --build example)
run("lies between .*times the optimum" ${scratch}/example/bracket-and-schedule)
run("\"verdict\": ?\"valid\"" ${prefix}/${PROGRAMS}/stretchproof verify upper.json --json)

# A public header must not need one that is not installed.
file(GLOB headers ${prefix}/include/stretchproof/*.hpp)
list(TRANSFORM headers REPLACE "(.+)" "#include \"\\1\"\n")
file(WRITE ${scratch}/headers.cpp ${headers})
run("^$" ${COMPILER} -std=c++20 -fsyntax-only -I ${prefix}/include headers.cpp)
file(REMOVE_RECURSE ${scratch})
