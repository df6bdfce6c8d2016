# Clp proposes the bases that src/math/linear_program.cpp confirms.
find_path(CLP_INCLUDE_DIR ClpSimplex.hpp PATH_SUFFIXES coin coin-or clp/coin REQUIRED)
find_library(CLP_LIBRARY Clp REQUIRED)
find_library(COIN_UTILS_LIBRARY CoinUtils REQUIRED)
target_include_directories(stretchproof-hot SYSTEM PRIVATE ${CLP_INCLUDE_DIR})
target_link_libraries(stretchproof PRIVATE ${CLP_LIBRARY} ${COIN_UTILS_LIBRARY})

# Clp's shared libraries load LAPACK and BLAS, which we never call. Some builds of those start threads and reserve
# memory in every process. So the program takes Clp's static libraries; they cannot go into a shared module.
option(STRETCHPROOF_STATIC_CLP "Link Clp into the program, if its static libraries are installed" ON)
find_library(CLP_ARCHIVE libClp.a)
find_library(COIN_UTILS_ARCHIVE libCoinUtils.a)
find_library(BZIP2_LIBRARY bz2)
if(STRETCHPROOF_STATIC_CLP AND CLP_ARCHIVE AND COIN_UTILS_ARCHIVE AND BZIP2_LIBRARY)
  target_sources(stretchproof-options PRIVATE cmake/no_lapack.cpp)
  target_link_options(stretchproof-cli PRIVATE LINKER:--as-needed)
  target_link_libraries(stretchproof-cli PRIVATE ${CLP_ARCHIVE} ${COIN_UTILS_ARCHIVE} ${BZIP2_LIBRARY})
endif()
