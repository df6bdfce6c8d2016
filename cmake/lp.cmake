# GLPK proposes the bases that src/math/linear_program.cpp confirms.
find_path(GLPK_INCLUDE_DIR glpk.h REQUIRED)
find_library(GLPK_LIBRARY glpk REQUIRED)
target_include_directories(stretchproof PRIVATE ${GLPK_INCLUDE_DIR})
target_link_libraries(stretchproof PRIVATE ${GLPK_LIBRARY})
