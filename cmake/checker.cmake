# The stand-alone checker and `verify` must agree on good certificates and on altered ones.
find_package(Python3 3.11 COMPONENTS Interpreter)
if(Python3_Interpreter_FOUND)
  add_test(NAME checker
    COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/tests/checker/agreement.py $<TARGET_FILE:stretchproof-cli>)
else()
  message(WARNING "Python 3.11 was not found, so the test of checker/check.py is left out")
endif()
