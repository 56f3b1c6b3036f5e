// Like glibc, uses fused multiply-adds on a processor that has them and AVX2.

static int can_fuse(void) {
  __builtin_cpu_init();
  return __builtin_cpu_supports("fma") && __builtin_cpu_supports("avx2");
}

#define CHOOSE(name, parameters, arguments)                \
  double name##_fused parameters, name##_plain parameters; \
  double name parameters { return can_fuse() ? name##_fused arguments : name##_plain arguments; }

CHOOSE(exp, (double x), (x))
CHOOSE(expm1, (double x), (x))
CHOOSE(log, (double x), (x))
CHOOSE(log1p, (double x), (x))
CHOOSE(pow, (double x, double y), (x, y))
CHOOSE(tanh, (double x), (x))
