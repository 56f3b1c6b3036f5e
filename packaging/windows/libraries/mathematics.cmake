# The functions on which samples and surrogates rest, rounded as Debian 12's C library rounds them. With
# mingw-w64's own, a point can differ in its last bit, and then misses a cache that was made on Linux.
# musl has the same exp, log and pow as glibc, from Arm. The rest are Sun's, in glibc's order of terms.
set(shims ${PROJECT_BINARY_DIR}/shims)
foreach(header features fp_arch fix-int-fp-convert-zero libc-diag libm-alias-double math-barriers
               math-narrow-eval math-underflow)
  file(WRITE ${shims}/${header}.h "")
endforeach()
file(WRITE ${shims}/endian.h "#define __LITTLE_ENDIAN 1\n#define __BYTE_ORDER 1\n")
file(WRITE ${shims}/math_private.h [[
#include "libm.h"
#define __erf erf
#define __erfc erfc
double __expm1(double);
#define __ieee754_exp exp
#define __glibc_unlikely(x) (x)
#define __set_errno(x) (errno = (x))
#define math_narrow_eval(x) (x)
#define math_force_eval(x)
#define math_check_force_underflow(x)
#define libm_alias_double(a, b)
#define FIX_INT_FP_CONVERT_ZERO 0
#define DIAG_PUSH_NEEDS_COMMENT
#define DIAG_IGNORE_NEEDS_COMMENT(a, b)
#define DIAG_IGNORE_Os_NEEDS_COMMENT(a, b)
#define DIAG_POP_NEEDS_COMMENT
]])

file(COPY ${SOURCES}/musl/src/internal/libm.h DESTINATION ${shims})

set(arm ${SOURCES}/musl/src/math)
foreach(kind fused plain)
  add_library(math_${kind} OBJECT)
  foreach(name exp log pow)
    target_sources(math_${kind} PRIVATE ${arm}/${name}.c ${arm}/${name}_data.c)
    target_compile_definitions(math_${kind} PRIVATE ${name}=${name}_${kind})
  endforeach()
  foreach(name expm1 log1p tanh)
    target_sources(math_${kind} PRIVATE ${SOURCES}/sun/s_${name}.c)
    target_compile_definitions(math_${kind} PRIVATE __${name}=${name}_${kind})
  endforeach()
  foreach(table __exp_data __log_data __pow_log_data)
    target_compile_definitions(math_${kind} PRIVATE ${table}=${table}_${kind})
  endforeach()
endforeach()
target_compile_options(math_fused PRIVATE -mfma)

file(GLOB rest ${arm}/__math_*flow.c ${arm}/__math_divzero.c ${arm}/__math_invalid.c ${SOURCES}/sun/s_erf.c)
add_library(mathematics STATIC choose_mathematics.c ${rest})
target_link_libraries(mathematics PRIVATE math_fused math_plain)
foreach(target mathematics math_fused math_plain)
  target_include_directories(${target} PRIVATE ${shims})
  target_compile_definitions(${target} PRIVATE hidden=)
endforeach()
install(TARGETS mathematics)
