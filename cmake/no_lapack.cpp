// Clp's static libraries name two routines of LAPACK, for a dense factorisation that src/math/float_simplex.cpp turns
// off. These take their place in the program, and nowhere else: see lp.cmake.
#include <stdexcept>

extern "C" void dgetrf_() { throw std::logic_error("Clp asked for a dense factorisation"); }
extern "C" void dgetrs_() { dgetrf_(); }
